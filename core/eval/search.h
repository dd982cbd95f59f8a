/* search.h: one instance of a statement, tested in a finite model.
 *
 * The model is a list of rows: the outcomes, each with a mass, the values of the random variables and a heap.
 * All of it is owned. A precondition is made true by construction, and a conclusion is called false only when
 * it fails a condition that every richer model with these rows would have to meet too: the evaluator merges
 * paths and drops garbage, so the true model has more coins and more cells. A cell that the program allocated
 * has a name that means something within its row only. */
#ifndef EVAL_SEARCH_H
#define EVAL_SEARCH_H

#include "base/text.h"
#include "eval/counterexample.h"
#include "eval/explore.h"

enum { ROW_LIMIT = 4096 };

/* Of the variable for what a program returns. No user's name has a space. */
#define RESULT_NAME "the result"

typedef struct Row {
  const Number *mass;
  const Filling *filling;
  Values cells;        /* Each a `val`, or NULL where no cell is owned. */
  const Value *result; /* The machine's record, after a program. */
} Row;

typedef VECTOR(Row) Rows;

/* What the user is told of an instance: `n = 4`, `X ~ Ber (1/2)`. */
typedef struct Note {
  const char *name, *relation;
  const Term *term;
  const char *remark;
} Note;

typedef struct Search {
  Interpreter *interpreter;
  Arena *arena;
  Values literals; /* The numbers in the statement, and their neighbours. */
  bool has_arrays; /* The statement claims one. */
  Trials *trials;

  /* The rest is about one instance. */
  Indices choices, ranges; /* What was decided in advance; how many options each choice so far had. */
  size_t location_count;   /* Of those that exist before the program runs. */
  Values holes;            /* Of the random variables that the instance has to give values. */
  Terms randoms;           /* Those variables. */
  size_t nameless_count;   /* Of those among them that are inside a list or the like. */
  const Term *last_list;   /* Of the lists with two items or more that variables have got. */
  VECTOR(Note) notes;
  bool is_in_binders; /* It has not yet got to the statement's assertions. */
  bool is_settled;    /* The model is built: there can be no new location or random variable. */
  bool has_slack;     /* The precondition has `slack` or `credit`, which the rows do not show. */
  bool blames_cell;   /* The reason that was last written is about what a cell holds. */
  bool has_decided, has_compared_law;
} Search;

static inline bool claim_is(const Search *search, const Value *claim, KnownName name, size_t count) {
  return value_is(claim, VALUE_CALL) && claim->count == count &&
         claim->term->constant == known_constant(&search->interpreter->theory, name);
}

/* ---- instance.c ---- */

/* Below `count`; the lower, the simpler. */
size_t choose(Search *search, size_t count);

/* A small closed term of this type; NULL if there is none to offer. */
const Term *choose_term(Search *search, const Type *type, const char *name);

/* The value of such a term, which is noted. */
const Value *choose_value(Search *search, const Type *type, const char *name);

/* The same for the variable of a quantified assertion; returns its body at that value. */
const Value *choose_body(Search *search, const Value *quantified);

void collect_literals(Search *search, const Term *statement);

/* ---- row.c ---- */

/* What a function calls its parameter. */
const char *parameter_name(Search *search, const Value *function, const char *fallback);

/* The type of an argument of an assertion. */
const Type *claim_argument_type(const Value *claim, size_t index);

void row_fill(Search *search, Row *row, const Value *hole, const Value *value);

/* The value of a random variable. */
const Value *row_value(Search *search, const Row *row, const Value *random);

/* Fills the holes that have just one value under which `truth` can hold. False if it filled none. */
bool row_solve(Search *search, Row *row, const Value *truth);

/* ---- ownership.c ---- */

/* Whether it is `A |->* Xs` or a `points_to_slice`; and whether it is that or `L |-> V`. The others take such
 * a claim. */
bool claim_is_of_array(const Search *search, const Value *claim);
bool claim_is_of_cells(const Search *search, const Value *claim);

/* `L` or `A`. */
const Value *claim_owner(Search *search, const Row *row, const Value *claim);
const char *claim_owner_text(Search *search, const Value *claim);

/* Pushes what each cell is claimed to hold: a `val`, which may be vague. False if their number is not known.
 */
bool claim_contents(Search *search, const Row *row, const Value *claim, Values *contents);

/* Which positions of the array it claims. False if that is not known. */
bool claim_positions(Search *search, const Row *row, const Value *claim, int64_t *first, int64_t *end);

/* `yes` with the locations, `no` if `A` has no such cells, or NULL. */
const Value *claim_locations(Search *search, const Row *row, const Value *claim, Values *locations);

/* Whether the row's cells hold what is claimed: `no`, `yes` or a vague truth. */
const Value *cells_truth(Search *search, const Row *row, const Value *claim);

/* What they hold, as the `val` of a list. NULL unless they are all owned. */
const Value *cells_as_list(Search *search, const Row *row, Values locations);

/* ---- assume.c ---- */

/* A model of the assertion; no rows if none was found. */
Rows rows_satisfying(Search *search, const Value *assertion);

/* ---- violation.c ---- */

/* Why the assertion is false in the model, or NULL. */
const char *find_violation(Search *search, Rows rows, const Value *assertion);

/* ---- law.c ---- */

/* A claim `X ~ mu`, with what X is in each row. */
typedef struct Observed {
  const Value *claim;
  Values values;
  const Value *law;
} Observed;

typedef VECTOR(Observed) Observations;

/* False unless X has a value in every row that means the same in all of them. */
bool observe(Search *search, Rows rows, const Value *claim, Observed *observed);

/* These say what is wrong, or give NULL. */
const char *law_violation(Search *search, const Observed *observed, const Value *expected);
const char *dependence_violation(Search *search, Rows rows, Observations observations);

/* For a variable whose first value has no mass. */
const char *support_violation(Search *search, const Observed *observed);

bool has_new_location(Search *search, const Value *value);

/* What comes before an item in "a, b and c". */
const char *list_separator(size_t index, size_t count);

/* An argument of an assertion, as the user wrote it. */
const char *claim_argument_text(Search *search, const Value *claim, size_t index);

#endif
