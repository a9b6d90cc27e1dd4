// Finding a statement in a script without compiling it. All text given here ends with a NUL.
#pragma once

#include <string>
#include <vector>

namespace origin {

// Just past its semicolon, as sqlite3_complete sees it, or the end of the text.
const char* endOfStatement(const char* statement);

// The tokens from `start` up to `end`, without their quotes, and without semicolons.
std::vector<std::string> wordsOf(const char* start, const char* end);

}  // namespace origin
