#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace origin {

// Building objects through Node-API costs far more than handing JSON.parse one string.
class JsonWriter {
 public:
  JsonWriter() { text_.reserve(1024); }

  void write(std::string_view text);
  void write(const char* text) { text ? write(std::string_view(text)) : literal("null"); }
  void write(const std::string& text) { write(std::string_view(text)); }
  void write(const std::optional<std::string>& text) { text ? write(*text) : literal("null"); }
  void write(bool flag) { literal(flag ? "true" : "false"); }
  void write(int64_t number);
  void write(int number) { write(int64_t{number}); }

  template <typename Element>
  void write(const std::vector<Element>& elements) {
    array([&] {
      for (const Element& element : elements) write(element);
    });
  }

  template <typename Body>
  void object(Body body) {
    enclose('{', body, '}');
  }
  template <typename Body>
  void array(Body body) {
    enclose('[', body, ']');
  }

  // `name` needs no escaping. The value comes next.
  JsonWriter& key(std::string_view name);

  template <typename Value>
  void field(std::string_view name, const Value& value) {
    key(name).write(value);
  }
  // Leaves out what is false or absent.
  template <typename Value>
  void fieldIfSet(std::string_view name, const Value& value) {
    if (value) field(name, value);
  }
  // An array with one object for each element.
  template <typename Elements, typename Body>
  void objects(std::string_view name, const Elements& elements, Body body) {
    key(name).array([&] {
      for (const auto& element : elements) object([&] { body(element); });
    });
  }

  std::string_view text() const { return text_; }

 private:
  template <typename Body>
  void enclose(char open, Body body, char close) {
    separate();
    text_ += open;
    needsComma_ = false;
    body();
    text_ += close;
    needsComma_ = true;
  }
  void separate() {
    if (needsComma_) text_ += ',';
    needsComma_ = true;
  }
  void literal(std::string_view text) {
    separate();
    text_ += text;
  }

  std::string text_;
  bool needsComma_ = false;
};

}  // namespace origin
