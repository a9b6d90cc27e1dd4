#pragma once

#include <string_view>
#include <vector>

#include "sqlite/storage_class.h"

namespace origin {

// Which storage classes a function gives.
enum class Yields {
  kFixed,              // those in the table
  kTruth,              // 0 or 1
  kFirst,              // its first argument's
  kFirstUnlessSecond,  // nullif
  kAnyArgument,        // those of all its arguments
  kCoalesce,           // those of its arguments, up to one that is never NULL
  kBranch,             // iif: those of its results
  kFirstOrThird,       // lag: the value or the default
  kNumber,             // its first argument's, read as a number
  kIntegerOrReal,      // abs: integer for an integer, else real
  kTextOrBlob,         // substr: blob for a blob, else text
  kTextOrFirst,        // replace: on libSQL, replace(0, '', 'x') is 0
  kSeconds,            // unixepoch: integer, or real with 'subsec'
  kExtracted,          // json_extract: text or blob for several paths, else that or a number
};

// When a function gives NULL.
enum class NullIf {
  kNever,
  kAnytime,
  kFirstIs,
  kAnyIs,
  kFirstIsOrAnytime,  // and for some other input too: out of its domain, malformed, not found
  kNotANumber,        // when any argument is not a number
  kAnyIsOrBlob,       // substr: also for an empty blob
  kOneArgumentIs,     // like kFirstIs with one argument; with a path too, like kFirstIsOrAnytime
  kAllAre,
  kBranchIs,
  kBadMoment,
  kBadFormatOrMoment,
  kEmptyFormat,
  kNoValues,   // an aggregate or window with no rows, or whose first argument can be NULL
  kNoDefault,  // lag
};

// What a call can do besides give its value.
enum class Effect {
  kMayFail,
  kNone,        // it accepts any values
  kAuxiliary,   // highlight(doc, …) reads the current row of a full-text table
  kReachesOut,  // rtreecheck('box') uses a table or file that its arguments only name
};

// The JSON that a function gives: as text, or as JSONB if its types include blob.
enum class Builds {
  kNothing,
  kTuple,      // json_array
  kObject,     // json_object
  kArray,      // json_group_array
  kMap,        // json_group_object
  kSame,       // json: that of its first argument
  kIndented,   // json_pretty: the same, but it does not nest
  kAny,        // json_set
  kExtracted,  // json_extract: an array for several paths, else perhaps a plain value
};

struct FunctionRule {
  Yields yields;
  Types types;
  NullIf nullIf;
  // Registered on each connection by FTS, R*Tree or Geopoly, so SQLite does not mark it as built in.
  bool fromModule = false;
  // A letter for each argument: i integer, n number, t text, b blob, s text or blob, k a JSON path or index,
  // m a moment in time, f what the format asks for, a anything. A capital means that NULL makes no sense
  // there. The letters after a * repeat.
  std::string_view takes = {};
  // The only words that it gives, separated by spaces. Empty if there is no such list.
  std::string_view words = {};
  Effect effect = Effect::kMayFail;
  Builds builds = Builds::kNothing;
};

std::vector<std::string_view> splitWords(std::string_view text);

// Null for a function that the table lacks. `name` is in lower case.
const FunctionRule* findFunctionRule(std::string_view name);

}  // namespace origin
