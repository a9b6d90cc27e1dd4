#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "analysis/access/access_set.h"
#include "analysis/access/resolver.h"

namespace origin::tracing {

// What the parts of one analysis share. Work is queued, and not called, wherever a chain of views, triggers
// or foreign keys could be long or could loop.
class Trace {
 public:
  explicit Trace(sqlite3* db) : db(db), resolver(db, found) { tasks_.reserve(16); }

  void later(std::function<void()> task) { tasks_.push_back(std::move(task)); }

  void runTasks() {
    while (!tasks_.empty()) {
      const std::function<void()> task = std::move(tasks_.back());
      tasks_.pop_back();
      task();
    }
  }

  sqlite3* const db;
  AccessSet found;
  Resolver resolver;

 private:
  budget::Analysis metered_;
  std::vector<std::function<void()>> tasks_;
};

}  // namespace origin::tracing
