// Every function of the bundled SQLite. test/analysis/rules/function-table.test.ts runs each against its row
// here.
#include "analysis/rules/function_table.h"

#include <unordered_map>

namespace origin {
namespace {

struct Row {
  // Separated by spaces.
  std::string_view names;
  FunctionRule rule;
};

constexpr FunctionRule fixed(Types types, NullIf nullIf) { return {Yields::kFixed, types, nullIf}; }
constexpr FunctionRule derived(Yields yields, NullIf nullIf) { return {yields, kNoType, nullIf}; }
constexpr FunctionRule ofModule(Types types) { return {Yields::kFixed, types, NullIf::kAnytime, true}; }

// clang-format off
constexpr Row kRows[] = {
  // https://sqlite.org/lang_corefunc.html
  {"changes total_changes last_insert_rowid random subtype",     fixed(kInteger, NullIf::kNever)},
  {"length octet_length instr like glob",                        fixed(kInteger, NullIf::kAnyIs)},
  {"sqlite_compileoption_used",                                  fixed(kInteger, NullIf::kAnyIs)},
  {"unicode",                                                    fixed(kInteger, NullIf::kFirstIsOrAnytime)},
  {"sign",                                                       fixed(kInteger, NullIf::kNotANumber)},
  {"round",                                                      fixed(kReal, NullIf::kAnyIs)},
  {"char concat hex quote unistr_quote soundex typeof",          fixed(kText, NullIf::kNever)},
  {"sqlite_source_id sqlite_version",                            fixed(kText, NullIf::kNever)},
  {"lower upper trim ltrim rtrim replace unistr",                fixed(kText, NullIf::kAnyIs)},
  {"concat_ws",                                                  fixed(kText, NullIf::kFirstIs)},
  {"format printf",                                              fixed(kText, NullIf::kEmptyFormat)},
  {"sqlite_compileoption_get",                                   fixed(kText, NullIf::kAnytime)},
  {"randomblob zeroblob",                                        fixed(kBlob, NullIf::kNever)},
  {"unhex",                                                      fixed(kBlob, NullIf::kFirstIsOrAnytime)},
  {"load_extension sqlite_log",                                  fixed(kNoType, NullIf::kAnytime)},
  {"abs",                                                        derived(Yields::kIntegerOrReal, NullIf::kAnyIs)},
  {"substr substring",                                           derived(Yields::kTextOrBlob, NullIf::kAnyIsOrBlob)},
  {"likely unlikely likelihood",                                 derived(Yields::kFirst, NullIf::kFirstIs)},
  {"nullif",                                                     derived(Yields::kFirst, NullIf::kFirstIsOrAnytime)},
  {"coalesce ifnull",                                            derived(Yields::kCoalesce, NullIf::kAllAre)},
  {"if iif",                                                     derived(Yields::kBranch, NullIf::kBranchIs)},
  // As aggregates, these also give NULL for no rows.
  {"max min",                                                    derived(Yields::kAnyArgument, NullIf::kAnyIs)},

  // https://sqlite.org/lang_mathfunc.html
  {"pi",                                                         fixed(kReal, NullIf::kNever)},
  {"asinh atan atan2 cos cosh degrees exp radians",              fixed(kReal, NullIf::kNotANumber)},
  {"sin sinh tan tanh",                                          fixed(kReal, NullIf::kNotANumber)},
  {"acos acosh asin atanh ln log log10 log2 mod pow power sqrt", fixed(kReal, NullIf::kFirstIsOrAnytime)},
  {"ceil ceiling floor trunc",                                   derived(Yields::kNumber, NullIf::kNotANumber)},

  // https://sqlite.org/lang_datefunc.html
  {"current_date current_time current_timestamp",                fixed(kText, NullIf::kNever)},
  {"date datetime time",                                         fixed(kText, NullIf::kBadMoment)},
  {"julianday",                                                  fixed(kReal, NullIf::kBadMoment)},
  {"unixepoch",                                                  derived(Yields::kSeconds, NullIf::kBadMoment)},
  {"strftime",                                                   fixed(kText, NullIf::kBadFormatOrMoment)},
  {"timediff",                                                   fixed(kText, NullIf::kFirstIsOrAnytime)},

  // https://sqlite.org/lang_aggfunc.html
  {"count",                                                      fixed(kInteger, NullIf::kNever)},
  {"total",                                                      fixed(kReal, NullIf::kNever)},
  {"avg median percentile percentile_cont percentile_disc",      fixed(kReal, NullIf::kNoValues)},
  {"group_concat string_agg",                                    fixed(kText, NullIf::kNoValues)},
  {"sum",                                                        derived(Yields::kNumber, NullIf::kNoValues)},

  // https://sqlite.org/windowfunctions.html#built_in_window_functions
  {"dense_rank ntile rank row_number",                           fixed(kInteger, NullIf::kNever)},
  {"cume_dist percent_rank",                                     fixed(kReal, NullIf::kNever)},
  {"first_value last_value",                                     derived(Yields::kFirst, NullIf::kNoValues)},
  {"nth_value",                                                  derived(Yields::kFirst, NullIf::kAnytime)},
  {"lag lead",                                                   derived(Yields::kFirstOrThird, NullIf::kNoDefault)},

  // https://sqlite.org/json1.html
  {"json_array json_object json_quote",                          fixed(kText, NullIf::kNever)},
  {"jsonb_array jsonb_object",                                   fixed(kBlob, NullIf::kNever)},
  {"json_group_array json_group_object",                         fixed(kText, NullIf::kNever)},
  {"jsonb_group_array jsonb_group_object",                       fixed(kBlob, NullIf::kNever)},
  {"json json_pretty",                                           fixed(kText, NullIf::kFirstIs)},
  {"json_array_insert json_insert json_replace json_set",        fixed(kText, NullIf::kFirstIs)},
  {"jsonb jsonb_array_insert jsonb_insert jsonb_replace",        fixed(kBlob, NullIf::kFirstIs)},
  {"jsonb_set",                                                  fixed(kBlob, NullIf::kFirstIs)},
  {"json_patch",                                                 fixed(kText, NullIf::kAnyIs)},
  {"jsonb_patch",                                                fixed(kBlob, NullIf::kAnyIs)},
  {"json_remove json_type",                                      fixed(kText, NullIf::kOneArgumentIs)},
  {"jsonb_remove",                                               fixed(kBlob, NullIf::kOneArgumentIs)},
  {"json_array_length",                                          fixed(kInteger, NullIf::kOneArgumentIs)},
  {"json_error_position json_valid",                             fixed(kInteger, NullIf::kFirstIs)},
  {"->",                                                         fixed(kText, NullIf::kFirstIsOrAnytime)},
  {"->>",                                                        fixed(kNumeric | kText, NullIf::kFirstIsOrAnytime)},
  {"json_extract",                                               {Yields::kExtracted, kText, NullIf::kFirstIsOrAnytime}},
  {"jsonb_extract",                                              {Yields::kExtracted, kText | kBlob, NullIf::kFirstIsOrAnytime}},

  // https://sqlite.org/fts3.html and https://sqlite.org/fts5.html
  {"match",                                                      ofModule(kInteger)},
  {"bm25",                                                       ofModule(kReal)},
  {"highlight snippet offsets optimize",                         ofModule(kText)},
  {"fts5_get_locale fts5_source_id",                             ofModule(kText)},
  {"matchinfo",                                                  ofModule(kBlob)},
  {"fts5_locale",                                                ofModule(kText | kBlob)},
  {"fts3_tokenizer fts5 fts5_insttoken",                         ofModule(kAnyType)},

  // https://sqlite.org/rtree.html and https://sqlite.org/geopoly.html
  {"rtreedepth geopoly_contains_point geopoly_overlap",          ofModule(kInteger)},
  {"geopoly_within",                                             ofModule(kInteger)},
  {"geopoly_area",                                               ofModule(kReal)},
  {"rtreecheck rtreenode geopoly_json geopoly_svg",              ofModule(kText)},
  {"geopoly_bbox geopoly_blob geopoly_ccw geopoly_group_bbox",   ofModule(kBlob)},
  {"geopoly_regular geopoly_xform",                              ofModule(kBlob)},
  {"geopoly_debug",                                              ofModule(kNoType)},
};
// clang-format on

using RuleIndex = std::unordered_map<std::string_view, FunctionRule>;

const RuleIndex& rulesByName() {
  // Never destroyed: a worker may still be describing while the process exits.
  static const RuleIndex* const rules = [] {
    auto* index = new RuleIndex;
    for (const Row& row : kRows) {
      for (size_t start = 0; start < row.names.size();) {
        const std::string_view name = row.names.substr(start, row.names.find(' ', start) - start);
        index->emplace(name, row.rule);
        start += name.size() + 1;
      }
    }
    return index;
  }();
  return *rules;
}

}  // namespace

const FunctionRule* findFunctionRule(std::string_view name) {
  const auto found = rulesByName().find(name);
  return found == rulesByName().end() ? nullptr : &found->second;
}

std::vector<std::string_view> namesInFunctionTable() {
  std::vector<std::string_view> names;
  for (const auto& [name, rule] : rulesByName()) names.push_back(name);
  return names;
}

}  // namespace origin
