// Every function of the bundled SQLite. test/analysis/rules/function-table.test.ts runs each against its row
// here.
#include "analysis/rules/function_table.h"

#include <unordered_map>

namespace origin {
namespace {

struct Row {
  // Separated by spaces.
  std::string_view names;
  // See FunctionRule::takes.
  std::string_view takes;
  FunctionRule rule;
  Effect effect = Effect::kMayFail;
};

constexpr FunctionRule fixed(Types types, NullIf nullIf) { return {Yields::kFixed, types, nullIf}; }
constexpr FunctionRule derived(Yields yields, NullIf nullIf) { return {yields, kNoType, nullIf}; }
constexpr FunctionRule oneOf(std::string_view words, NullIf nullIf) {
  return {Yields::kFixed, kText, nullIf, false, {}, words};
}
constexpr FunctionRule json(Builds builds, Types types, NullIf nullIf) {
  FunctionRule rule{builds == Builds::kExtracted ? Yields::kExtracted : Yields::kFixed, types, nullIf};
  rule.builds = builds;
  return rule;
}
constexpr FunctionRule ofModule(Types types, NullIf nullIf = NullIf::kAnytime) {
  return {Yields::kFixed, types, nullIf, true};
}

// clang-format off
constexpr Row kRows[] = {
  // https://sqlite.org/lang_corefunc.html
  {"changes total_changes last_insert_rowid random",             "",     fixed(kInteger, NullIf::kNever), Effect::kNone},
  {"subtype",                                                    "a",    fixed(kInteger, NullIf::kNever)},
  {"length",                                                     "t",    fixed(kInteger, NullIf::kAnyIs), Effect::kNone},
  {"octet_length",                                               "s",    fixed(kInteger, NullIf::kAnyIs), Effect::kNone},
  {"instr",                                                      "*t",   fixed(kInteger, NullIf::kAnyIs), Effect::kNone},
  {"like glob",                                                  "*T",   derived(Yields::kTruth, NullIf::kAnyIs)},
  {"sqlite_compileoption_used",                                  "t",    fixed(kInteger, NullIf::kAnyIs)},
  {"unicode",                                                    "t",    fixed(kInteger, NullIf::kFirstIsOrAnytime), Effect::kNone},
  {"sign",                                                       "*n",   fixed(kInteger, NullIf::kNotANumber), Effect::kNone},
  {"round",                                                      "nI",   fixed(kReal, NullIf::kAnyIs), Effect::kNone},
  {"char",                                                       "*I",   fixed(kText, NullIf::kNever), Effect::kNone},
  {"concat",                                                     "*t",   fixed(kText, NullIf::kNever), Effect::kNone},
  {"hex",                                                        "s",    fixed(kText, NullIf::kNever), Effect::kNone},
  {"quote",                                                      "a",    fixed(kText, NullIf::kNever), Effect::kNone},
  {"typeof",                                                     "a",    oneOf("null integer real text blob", NullIf::kNever), Effect::kNone},
  {"unistr_quote",                                               "t",    fixed(kText, NullIf::kNever)},
  {"soundex",                                                    "t",    fixed(kText, NullIf::kNever), Effect::kNone},
  {"sqlite_source_id sqlite_version",                            "",     fixed(kText, NullIf::kNever)},
  {"lower upper",                                                "t",    fixed(kText, NullIf::kAnyIs), Effect::kNone},
  {"unistr",                                                     "t",    fixed(kText, NullIf::kAnyIs)},
  {"trim ltrim rtrim",                                           "t*T",  fixed(kText, NullIf::kAnyIs), Effect::kNone},
  {"replace",                                                    "t*T",  derived(Yields::kTextOrFirst, NullIf::kAnyIs), Effect::kNone},
  {"concat_ws",                                                  "T*t",  fixed(kText, NullIf::kFirstIs), Effect::kNone},
  {"format printf",                                              "T*f",  fixed(kText, NullIf::kEmptyFormat)},
  {"sqlite_compileoption_get",                                   "*I",   fixed(kText, NullIf::kAnytime)},
  {"randomblob zeroblob",                                        "*I",   fixed(kBlob, NullIf::kNever)},
  {"unhex",                                                      "t*T",  fixed(kBlob, NullIf::kFirstIsOrAnytime), Effect::kNone},
  {"load_extension",                                             "*T",   fixed(kNoType, NullIf::kAnytime), Effect::kReachesOut},
  {"sqlite_log",                                                 "IT",   fixed(kNoType, NullIf::kAnytime)},
  {"abs",                                                        "*n",   derived(Yields::kIntegerOrReal, NullIf::kAnyIs)},
  {"substr substring",                                           "t*I",  derived(Yields::kTextOrBlob, NullIf::kAnyIsOrBlob), Effect::kNone},
  {"likely unlikely likelihood",                                 "a",    derived(Yields::kFirst, NullIf::kFirstIs), Effect::kNone},
  {"nullif",                                                     "*a",   derived(Yields::kFirstUnlessSecond, NullIf::kFirstIsOrAnytime), Effect::kNone},
  {"coalesce ifnull",                                            "*a",   derived(Yields::kCoalesce, NullIf::kAllAre), Effect::kNone},
  {"if iif",                                                     "*a",   derived(Yields::kBranch, NullIf::kBranchIs), Effect::kNone},
  // As aggregates, these also give NULL for no rows.
  {"max min",                                                    "*a",   derived(Yields::kAnyArgument, NullIf::kAnyIs), Effect::kNone},

  // https://sqlite.org/lang_mathfunc.html
  {"pi",                                                         "",     fixed(kReal, NullIf::kNever), Effect::kNone},
  {"asinh atan atan2 cos cosh degrees exp radians",              "*n",   fixed(kReal, NullIf::kNotANumber), Effect::kNone},
  {"sin sinh tan tanh",                                          "*n",   fixed(kReal, NullIf::kNotANumber), Effect::kNone},
  {"acos acosh asin atanh ln log log10 log2 mod pow power sqrt", "*n",   fixed(kReal, NullIf::kFirstIsOrAnytime), Effect::kNone},
  {"ceil ceiling floor trunc",                                   "*n",   derived(Yields::kNumber, NullIf::kNotANumber), Effect::kNone},

  // https://sqlite.org/lang_datefunc.html
  {"current_date current_time current_timestamp",                "",     fixed(kText, NullIf::kNever), Effect::kNone},
  {"date datetime time",                                         "m*T",  fixed(kText, NullIf::kBadMoment), Effect::kNone},
  {"julianday",                                                  "m*T",  fixed(kReal, NullIf::kBadMoment), Effect::kNone},
  {"unixepoch",                                                  "m*T",  derived(Yields::kSeconds, NullIf::kBadMoment), Effect::kNone},
  {"strftime",                                                   "Tm*T", fixed(kText, NullIf::kBadFormatOrMoment), Effect::kNone},
  {"timediff",                                                   "mm",   fixed(kText, NullIf::kFirstIsOrAnytime), Effect::kNone},

  // https://sqlite.org/lang_aggfunc.html
  {"count",                                                      "a",    fixed(kInteger, NullIf::kNever), Effect::kNone},
  {"total",                                                      "*n",   fixed(kReal, NullIf::kNever), Effect::kNone},
  {"avg",                                                        "*n",   fixed(kReal, NullIf::kNoValues), Effect::kNone},
  {"median",                                                     "*n",   fixed(kReal, NullIf::kNoValues)},
  {"percentile percentile_cont percentile_disc",                 "nN",   fixed(kReal, NullIf::kNoValues)},
  {"group_concat string_agg",                                    "aT",   fixed(kText, NullIf::kNoValues), Effect::kNone},
  {"sum",                                                        "*n",   derived(Yields::kNumber, NullIf::kNoValues)},

  // https://sqlite.org/windowfunctions.html#built_in_window_functions
  {"dense_rank rank row_number",                                 "",     fixed(kInteger, NullIf::kNever), Effect::kNone},
  {"ntile",                                                      "*I",   fixed(kInteger, NullIf::kNever)},
  {"cume_dist percent_rank",                                     "",     fixed(kReal, NullIf::kNever), Effect::kNone},
  {"first_value last_value",                                     "a",    derived(Yields::kFirst, NullIf::kNoValues), Effect::kNone},
  {"nth_value",                                                  "aI",   derived(Yields::kFirst, NullIf::kAnytime)},
  {"lag lead",                                                   "aIa",  derived(Yields::kFirstOrThird, NullIf::kNoDefault), Effect::kNone},

  // https://sqlite.org/json1.html
  {"json_array",                                                 "*a",   json(Builds::kTuple, kText, NullIf::kNever)},
  {"json_object",                                                "*Ta",  json(Builds::kObject, kText, NullIf::kNever)},
  {"json_quote",                                                 "a",    json(Builds::kAny, kText, NullIf::kNever)},
  {"jsonb_array",                                                "*a",   json(Builds::kTuple, kBlob, NullIf::kNever)},
  {"jsonb_object",                                               "*Ta",  json(Builds::kObject, kBlob, NullIf::kNever)},
  {"json_group_array",                                           "a",    json(Builds::kArray, kText, NullIf::kNever)},
  {"json_group_object",                                          "*Ta",  json(Builds::kMap, kText, NullIf::kNever)},
  {"jsonb_group_array",                                          "a",    json(Builds::kArray, kBlob, NullIf::kNever)},
  {"jsonb_group_object",                                         "*Ta",  json(Builds::kMap, kBlob, NullIf::kNever)},
  {"json",                                                       "t",    json(Builds::kSame, kText, NullIf::kFirstIs)},
  {"json_pretty",                                                "*t",   json(Builds::kIndented, kText, NullIf::kFirstIs)},
  {"json_array_insert json_insert json_replace json_set",        "t*Ta", json(Builds::kAny, kText, NullIf::kFirstIs)},
  {"jsonb",                                                      "t",    json(Builds::kSame, kBlob, NullIf::kFirstIs)},
  {"jsonb_array_insert jsonb_insert jsonb_replace",              "t*Ta", json(Builds::kAny, kBlob, NullIf::kFirstIs)},
  {"jsonb_set",                                                  "t*Ta", json(Builds::kAny, kBlob, NullIf::kFirstIs)},
  {"json_patch",                                                 "*t",   json(Builds::kAny, kText, NullIf::kAnyIs)},
  {"jsonb_patch",                                                "*t",   json(Builds::kAny, kBlob, NullIf::kAnyIs)},
  {"json_remove",                                                "t*T",  json(Builds::kAny, kText, NullIf::kOneArgumentIs)},
  {"json_type",                                                  "t*T",  oneOf("null true false integer real text array object", NullIf::kOneArgumentIs)},
  {"jsonb_remove",                                               "t*T",  json(Builds::kAny, kBlob, NullIf::kOneArgumentIs)},
  {"json_array_length",                                          "t*T",  fixed(kInteger, NullIf::kOneArgumentIs)},
  {"json_error_position",                                        "t",    fixed(kInteger, NullIf::kFirstIs)},
  {"json_valid",                                                 "t*I",  derived(Yields::kTruth, NullIf::kFirstIs)},
  {"->",                                                         "tK",   json(Builds::kAny, kText, NullIf::kFirstIsOrAnytime)},
  {"->>",                                                        "tK",   fixed(kNumeric | kText, NullIf::kFirstIsOrAnytime)},
  {"json_extract",                                               "t*T",  json(Builds::kExtracted, kText, NullIf::kFirstIsOrAnytime)},
  {"jsonb_extract",                                              "t*T",  json(Builds::kExtracted, kText | kBlob, NullIf::kFirstIsOrAnytime)},

  // https://sqlite.org/fts3.html and https://sqlite.org/fts5.html
  {"match",                                                      "*T",   ofModule(kInteger)},
  {"bm25",                                                       "a*N",  ofModule(kReal, NullIf::kNever), Effect::kAuxiliary},
  {"highlight",                                                  "aITT", ofModule(kText), Effect::kAuxiliary},
  // What FTS3's and FTS5's have in common. arguments.cpp tells them apart.
  {"snippet",                                                  "aaTTaI", ofModule(kText), Effect::kAuxiliary},
  {"offsets optimize",                                           "a",    ofModule(kText), Effect::kAuxiliary},
  {"fts5_get_locale",                                            "aI",   ofModule(kText), Effect::kAuxiliary},
  {"fts5_source_id",                                             "",     ofModule(kText)},
  {"matchinfo",                                                  "aT",   ofModule(kBlob), Effect::kAuxiliary},
  {"fts5_locale",                                                "*t",   ofModule(kText | kBlob)},
  {"fts3_tokenizer",                                             "*Ta",  ofModule(kAnyType), Effect::kReachesOut},
  {"fts5",                                                       "a",    ofModule(kAnyType)},
  {"fts5_insttoken",                                             "t",    ofModule(kAnyType)},

  // https://sqlite.org/rtree.html and https://sqlite.org/geopoly.html
  {"rtreedepth",                                                 "B",    ofModule(kInteger)},
  {"geopoly_contains_point",                                     "s*N",  ofModule(kInteger)},
  {"geopoly_overlap",                                            "ss",   ofModule(kInteger)},
  {"geopoly_within",                                             "ss",   ofModule(kInteger)},
  {"geopoly_area",                                               "s",    ofModule(kReal)},
  {"rtreecheck",                                                 "*T",   ofModule(kText), Effect::kReachesOut},
  {"rtreenode",                                                  "IB",   ofModule(kText)},
  {"geopoly_json",                                               "s",    ofModule(kText)},
  {"geopoly_svg",                                                "s*T",  ofModule(kText)},
  {"geopoly_bbox geopoly_blob geopoly_ccw geopoly_group_bbox",   "s",    ofModule(kBlob)},
  {"geopoly_regular",                                            "NNNI", ofModule(kBlob)},
  {"geopoly_xform",                                              "s*N",  ofModule(kBlob)},
  {"geopoly_debug",                                              "a",    ofModule(kNoType)},
};
// clang-format on

using RuleIndex = std::unordered_map<std::string_view, FunctionRule>;

const RuleIndex& rulesByName() {
  // Never destroyed: a worker may still be describing while the process exits.
  static const RuleIndex* const rules = [] {
    auto* index = new RuleIndex;
    for (const Row& row : kRows) {
      for (const std::string_view name : splitWords(row.names)) {
        FunctionRule& rule = (*index)[name] = row.rule;
        rule.takes = row.takes;
        rule.effect = row.effect;
      }
    }
    return index;
  }();
  return *rules;
}

}  // namespace

std::vector<std::string_view> splitWords(std::string_view text) {
  std::vector<std::string_view> words;
  for (size_t start = 0; start < text.size(); start += words.back().size() + 1) {
    words.push_back(text.substr(start, text.find(' ', start) - start));
  }
  return words;
}

const FunctionRule* findFunctionRule(std::string_view name) {
  const auto found = rulesByName().find(name);
  return found == rulesByName().end() ? nullptr : &found->second;
}

}  // namespace origin
