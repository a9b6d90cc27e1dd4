#pragma once

namespace origin {

struct Library {
  // Whether a file can be shared with another copy of SQLite in this process.
  bool sharesFilesSafely;
};

// Sets up the process's one bundled SQLite on the first call, from whichever thread.
const Library& initializeLibrary();

}  // namespace origin
