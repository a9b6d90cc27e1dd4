// The calls that binding/scripts/patches/budget*.mjs insert into SQLite. Both C and C++ include this.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

// A Parse object starts or ends its life. They nest. `outer` is the connection if it still has one, or null.
void originOnCompileStart(sqlite3* db, int isLoadingSchema);
void originOnCompileEnd(sqlite3* outer);
void originOnTokens(int count);
// For one in so many of the allocations that lookaside could serve, which the allocator would never see.
#ifdef __SANITIZE_ADDRESS__
#define ORIGIN_ALLOCATIONS_PER_CHECK 1
#else
#define ORIGIN_ALLOCATIONS_PER_CHECK 8
#endif
int originRefusesAllocation(void);
// The connection whose compile must stop, or null.
sqlite3* originOverBudget(void);
// Whether the failure that SQLite is reporting came from the budget.
int originRanOut(void);

#ifdef __cplusplus
}
#endif
