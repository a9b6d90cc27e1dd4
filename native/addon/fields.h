// Visits every field of a plain struct, in the order declared, so that no list of fields can fall out of
// date.
#pragma once

namespace origin {

// Of several overloads that fit, the one with the highest rank is chosen.
template <int kRank>
struct Rank : Rank<kRank - 1> {};
template <>
struct Rank<0> {};

// A struct can be initialised from as many `{}` as it has fields, and no more. C++17 needs an overload for
// each count. A struct with more fields than the last one takes does not compile.
template <typename Record, typename Visit, typename = decltype(Record{{}})>
void withFields(const Record& record, Visit visit, Rank<1>) {
  const auto& [a] = record;
  visit(a);
}
template <typename Record, typename Visit, typename = decltype(Record{{}, {}})>
void withFields(const Record& record, Visit visit, Rank<2>) {
  const auto& [a, b] = record;
  visit(a, b);
}
template <typename Record, typename Visit, typename = decltype(Record{{}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<3>) {
  const auto& [a, b, c] = record;
  visit(a, b, c);
}
template <typename Record, typename Visit, typename = decltype(Record{{}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<4>) {
  const auto& [a, b, c, d] = record;
  visit(a, b, c, d);
}
template <typename Record, typename Visit, typename = decltype(Record{{}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<5>) {
  const auto& [a, b, c, d, e] = record;
  visit(a, b, c, d, e);
}
template <typename Record, typename Visit, typename = decltype(Record{{}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<6>) {
  const auto& [a, b, c, d, e, f] = record;
  visit(a, b, c, d, e, f);
}
template <typename Record, typename Visit, typename = decltype(Record{{}, {}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<7>) {
  const auto& [a, b, c, d, e, f, g] = record;
  visit(a, b, c, d, e, f, g);
}
template <typename Record, typename Visit, typename = decltype(Record{{}, {}, {}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<8>) {
  const auto& [a, b, c, d, e, f, g, h] = record;
  visit(a, b, c, d, e, f, g, h);
}
template <typename Record, typename Visit, typename = decltype(Record{{}, {}, {}, {}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<9>) {
  const auto& [a, b, c, d, e, f, g, h, i] = record;
  visit(a, b, c, d, e, f, g, h, i);
}
template <typename Record, typename Visit,
          typename = decltype(Record{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<10>) {
  const auto& [a, b, c, d, e, f, g, h, i, j] = record;
  visit(a, b, c, d, e, f, g, h, i, j);
}
template <typename Record, typename Visit,
          typename = decltype(Record{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<11>) {
  const auto& [a, b, c, d, e, f, g, h, i, j, k] = record;
  visit(a, b, c, d, e, f, g, h, i, j, k);
}
template <typename Record, typename Visit,
          typename = decltype(Record{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<12>) {
  const auto& [a, b, c, d, e, f, g, h, i, j, k, l] = record;
  visit(a, b, c, d, e, f, g, h, i, j, k, l);
}
template <typename Record, typename Visit,
          typename = decltype(Record{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<13>) {
  const auto& [a, b, c, d, e, f, g, h, i, j, k, l, m] = record;
  visit(a, b, c, d, e, f, g, h, i, j, k, l, m);
}
template <typename Record, typename Visit,
          typename = decltype(Record{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<14>) {
  const auto& [a, b, c, d, e, f, g, h, i, j, k, l, m, n] = record;
  visit(a, b, c, d, e, f, g, h, i, j, k, l, m, n);
}
template <typename Record, typename Visit,
          typename = decltype(Record{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<15>) {
  const auto& [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o] = record;
  visit(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o);
}
template <typename Record, typename Visit,
          typename = decltype(Record{{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}})>
void withFields(const Record& record, Visit visit, Rank<16>) {
  const auto& [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = record;
  visit(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p);
}

template <typename Record, typename Visit>
void forEachField(const Record& record, Visit visit) {
  withFields(
      record, [&](const auto&... fields) { (visit(fields), ...); }, Rank<16>());
}

}  // namespace origin
