#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sqlite/connection.h"

namespace origin {

// Keeps a script inside the caller's transaction, and remembers how to undo its PRAGMAs. A BEGIN and COMMIT
// around the whole script compile to nothing.
class Containment {
 public:
  static constexpr char kRefusedCode[] = "NOT_CONTAINED";

  // In a rehearsal nothing runs, and no PRAGMA takes effect.
  Containment(Connection& connection, bool isRehearsal);

  // The authorizer's answer.
  int judge(const Policy::Request& request);
  // Compiles the script's next statement through `compile`, and throws if it may not run.
  Statement admit(const char* sql, const std::function<Statement()>& compile);
  // For a rehearsal: judges the next statement if that needs no table, and returns where it ends.
  const char* rehearse(const char* sql);
  // Throws if the script ended too soon.
  void checkEnd() const;
  // Whether the script ended or failed.
  void restore();

 private:
  enum class Phase { kOnlyPragmas, kBare, kWrapped, kUnwrapped };
  struct Setting {
    // Quoted, and with its database if it has one.
    std::string name;
    std::string pragma;
    std::optional<std::string> value;
  };

  int judgePragma(const Policy::Request& request);
  void advance(const char* sql);
  void checkAlreadySet(const Setting& wanted);
  std::optional<std::string> valueOf(const Setting& setting);

  Connection& connection_;
  const bool isRehearsal_;
  Phase phase_ = Phase::kOnlyPragmas;
  bool isCompiling_ = false;
  // Of the statement being compiled.
  std::string control_;
  std::string refusal_;
  std::optional<Setting> unsaved_;
  std::optional<Setting> wanted_;
  std::vector<Setting> saved_;
};

}  // namespace origin
