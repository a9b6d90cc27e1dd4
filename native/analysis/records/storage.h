#pragma once

namespace origin {

// A field that only keeps alive the text which other fields point to. It is not sent to JavaScript.
template <typename Owner>
struct Storage {
  Owner owner = {};
};

}  // namespace origin
