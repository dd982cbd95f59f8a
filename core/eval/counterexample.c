/* counterexample.c: an instance is a list of choices. They are tried in the order of their sum, so the first
 * counterexample is a small one, and the same on every machine. */
#include "eval/counterexample.h"

#include "eval/suspect.h"

enum { QUOTED_FACT_BYTES = 48 };
static const double SEARCH_SHARE = 1.0 / 50;

/* Of that share of the memory: past it no further instance is begun. */
static const double MEMORY_PART = 0.6;

/* Of the work that is left, for one instance: a program may well not end on it. */
enum { FIRST_INSTANCE_PART = 2, LATER_INSTANCE_PART = 8 };

typedef struct Hunt {
  Search search;
  Compiler compiler;
  Explorer *explorer;
  const Term *statement;
  Trials *trials;
  Map opened; /* From a predicate to its Opening. */
  Suspect suspect;
  const char *reason;
  Arena *keep;
  const char *report;
} Hunt;

typedef struct Opening {
  const Term *variable, *body;
} Opening;

/* ---- Programs ---- */

/* Where the new cells of one row go. */
typedef struct Placement {
  Store *store;
  size_t old_count, count, gap;
  bool is_reversed;
} Placement;

static Placement placement_in(Search *search, const Row *row, const Value *result, size_t row_index) {
  Allocator allocator = search->trials->allocator;
  size_t gap = allocator == ALLOCATOR_SCATTERED ? row_index % 3 : 0;
  return (Placement){&search->interpreter->store, row->cells.count, result->parts[0]->count, gap,
                     allocator == ALLOCATOR_REVERSED || gap == 1};
}

static size_t place_of(const Placement *placement, size_t index) {
  if (index < placement->old_count) return index;
  return placement->gap +
         (placement->is_reversed ? placement->count - 1 - (index - placement->old_count) : index);
}

static const Value *relocate(void *context, const Value *value) {
  const Placement *placement = context;
  if (!value_has(value, TRAIT_LOCATION) || (placement->gap == 0 && !placement->is_reversed)) return value;
  if (value->kind == VALUE_LOCATION)
    return value_location(placement->store, place_of(placement, (size_t)value->index));
  return value_map_parts(placement->store, value, TRAIT_LOCATION, relocate, context);
}

static Row row_after(Hunt *hunt, Row row, Weighted ending, const Value *returned, size_t row_index) {
  Search *search = &hunt->search;
  ending.value = result_without_blocks(&search->interpreter->store, ending.value);
  Placement placement = placement_in(search, &row, ending.value, row_index);
  size_t size = placement.count + placement.gap;
  search->trials->has_allocated |= placement.count > placement.old_count;
  row.mass = number_multiply(search->arena, row.mass, ending.mass);
  row.result = ending.value;
  row.cells = (Values){ARENA_ARRAY(search->arena, const Value *, size), size, size};
  for (size_t i = 0; i < placement.count; i++) {
    const Value *content = explorer_cell(hunt->explorer, ending.value, i);
    if (content)
      row.cells.items[place_of(&placement, i)] =
          decompile_value(search->interpreter, relocate(&placement, content));
  }
  const Value *result = relocate(&placement, ending.value->parts[1]);
  row_fill(search, &row, returned->parts[0], decompile_value(search->interpreter, result));
  return row;
}

/* False unless every path returns. */
static bool run_in_row(Hunt *hunt, const Row *row, const Value *returned, Rows *after) {
  Exploration found;
  if (!suspect_run_row(&hunt->suspect, hunt->explorer, &found)) return false;
  if (after->count + found.endings.count > ROW_LIMIT) return false;
  for (size_t i = 0; i < found.endings.count; i++) {
    Row next = row_after(hunt, *row, found.endings.items[i], returned, after->count);
    VECTOR_PUSH(hunt->search.arena, after, next);
  }
  return true;
}

/* With `slack` the postcondition need hold only of runs that come ever closer, so it is not tested. */
static const char *test_wp(Hunt *hunt, Rows before, const Value *claim) {
  Search *search = &hunt->search;
  hunt->suspect =
      (Suspect){.search = search, .compiler = &hunt->compiler, .program = claim->parts[0], .rows = before};
  if (search->has_slack) return NULL;
  const Value *postcondition = claim->parts[1];
  const Type *type = type_domain(claim_argument_type(claim, 1));
  const Value *returned = pattern_make(search->interpreter, type, RESULT_NAME, NULL);
  Rows after = {0};
  for (size_t i = 0; i < before.count; i++)
    if (!run_in_row(hunt, &before.items[i], returned, &after)) return NULL;
  return find_violation(search, after, interpret_apply(search->interpreter, postcondition, returned));
}

/* ---- Entailments ---- */

static const Value *separate(Search *search, const Value *left, const Value *right) {
  Interpreter *interpreter = search->interpreter;
  const Constant *sep = known_constant(&interpreter->theory, KNOWN_sep);
  const Value *head = interpret(interpreter, term_constant(&interpreter->kernel, sep, sep->type));
  return interpret_apply(interpreter, interpret_apply(interpreter, head, left), right);
}

/* `P |- Q -> R` implies `P ** Q |- R`, just as with a wand. */
static const char *test_entailment(Hunt *hunt, const Value *premise, const Value *conclusion) {
  Search *search = &hunt->search;
  for (;;) {
    if (claim_is(search, conclusion, KNOWN_for_all, 1)) {
      conclusion = choose_body(search, conclusion);
    } else if (claim_is(search, conclusion, KNOWN_wand, 2) || claim_is(search, conclusion, KNOWN_impl, 2)) {
      premise = separate(search, premise, conclusion->parts[0]);
      conclusion = conclusion->parts[1];
    } else {
      break;
    }
  }
  Rows rows = conclusion ? rows_satisfying(search, premise) : (Rows){0};
  if (rows.count == 0) return NULL;
  if (claim_is(search, conclusion, KNOWN_weakest_pre, 2)) return test_wp(hunt, rows, conclusion);
  return search->has_slack ? NULL : find_violation(search, rows, conclusion);
}

static const char *test_equivalence(Hunt *hunt, const Term *const *sides) {
  Interpreter *interpreter = hunt->search.interpreter;
  size_t from = choose(&hunt->search, 2);
  const char *reason =
      test_entailment(hunt, interpret(interpreter, sides[from]), interpret(interpreter, sides[1 - from]));
  return reason ? text_format(hunt->search.arena, "from %s, %s", from ? "right to left" : "left to right",
                              reason)
                : NULL;
}

/* ---- Facts ---- */

/* The sides of a long comparison are not quoted a second time. */
static const char *explain_fact(Interpreter *interpreter, const Term *fact) {
  if (term_is(fact, BUILTIN_FALSE, NULL)) return "no hypothesis fails, and the conclusion is `false`";
  const char *whole = term_text(interpreter, fact);
  TextBuilder text = {.arena = &interpreter->arena};
  text_append_format(&text, "`%s` is false", whole);
  const Term *sides[2];
  if (!term_is(fact, BUILTIN_EQUAL, sides) && !term_is(fact, BUILTIN_LESS, sides) &&
      !term_is(fact, BUILTIN_AT_MOST, sides))
    return text_built(&text);
  const char *values[2];
  for (size_t i = 0, shown = 0; i < 2; i++) {
    const char *side = term_text(interpreter, sides[i]);
    values[i] = value_text(interpreter, interpret(interpreter, sides[i]), sides[i]->type);
    if (sides[i]->kind == TERM_APPLY && !text_equal(side, values[i]))
      text_append_format(&text, "%s`%s` is %s", shown++ ? " and " : ": ", side, values[i]);
  }
  if (strlen(whole) <= QUOTED_FACT_BYTES) return text_built(&text);
  return text_format(text.arena, "`%s` is false: its sides are %s and %s", whole, values[0], values[1]);
}

static const char *test_fact(Hunt *hunt, const Term *fact) {
  Interpreter *interpreter = hunt->search.interpreter;
  const Term *sides[2];
  if (term_is(fact, BUILTIN_EQUAL, sides) &&
      known_type_is(&interpreter->theory, sides[0]->type, KNOWN_TYPE_prop))
    return test_equivalence(hunt, sides);
  const Value *truth = interpret(interpreter, fact);
  if (claim_is(&hunt->search, truth, KNOWN_entails, 2))
    return test_entailment(hunt, truth->parts[0], truth->parts[1]);
  hunt->search.has_decided = truth == interpreter->yes || truth == interpreter->no;
  return truth == interpreter->no ? explain_fact(interpreter, fact) : NULL;
}

/* ---- Statements ---- */

static const Term *instantiate(Hunt *hunt, const Term *predicate) {
  Search *search = &hunt->search;
  Kernel *kernel = &search->interpreter->kernel;
  Opening *opening = (Opening *)map_get(&hunt->opened, predicate, 0);
  if (!opening) {
    opening = ARENA_NEW(search->arena, Opening);
    opening->variable = term_fresh_argument(kernel, predicate, "x");
    opening->body = term_apply(kernel, predicate, opening->variable);
    map_put(search->arena, &hunt->opened, predicate, 0, opening);
  }
  const Value *value = choose_value(search, opening->variable->type, opening->variable->name);
  interpreter_assign(search->interpreter, opening->variable, value);
  return value ? opening->body : NULL;
}

static void test_instance(void *context) {
  Hunt *hunt = context;
  Interpreter *interpreter = hunt->search.interpreter;
  const Term *parts[2];
  for (const Term *rest = hunt->statement; rest;) {
    if (term_is(rest, BUILTIN_FORALL, parts)) {
      rest = instantiate(hunt, parts[0]);
    } else if (term_is(rest, BUILTIN_IMPLIES, parts)) {
      rest = interpret(interpreter, parts[0]) == interpreter->yes ? parts[1] : NULL;
    } else if (term_is(rest, BUILTIN_AND, parts)) {
      rest = parts[choose(&hunt->search, 2)];
    } else {
      hunt->search.is_in_binders = false;
      hunt->reason = test_fact(hunt, rest);
      return;
    }
  }
}

static const Term *at_integers(Kernel *kernel, const Term *statement) {
  Types variables = {0};
  Substitution instance = {0};
  term_collect_type_variables(kernel, statement, &variables);
  for (size_t i = 0; i < variables.count; i++)
    VECTOR_PUSH(kernel->arena, &instance.types,
                (TypeBinding){variables.items[i], type_basic(kernel, TYPE_INT)});
  return term_substitute(kernel, &instance, statement);
}

/* ---- Instances ---- */

typedef VECTOR(Indices) Agenda;

/* Raises the last choice that is not 0, or a later one. So each list of choices is reached in one way. */
static void add_successors(Search *search, Agenda *agenda) {
  Indices choices = search->choices;
  for (size_t i = choices.count ? choices.count - 1 : 0; i < search->ranges.count; i++) {
    size_t next = i < choices.count ? choices.items[i] + 1 : 1;
    if (next >= search->ranges.items[i]) continue;
    budget_spend(search->arena->budget, (int64_t)i + 4);
    size_t *items = ARENA_ARRAY(search->arena, size_t, i + 1);
    for (size_t j = 0; j < choices.count; j++) items[j] = choices.items[j];
    items[i] = next;
    VECTOR_PUSH(search->arena, agenda, (Indices){items, i + 1, i + 1});
  }
}

static void write_report(Hunt *hunt) {
  Search *search = &hunt->search;
  TextBuilder text = {.arena = search->arena};
  budget_refill(search->arena->budget);
  VECTOR(const char *) parts = {0};
  TextMap seen = {0};
  for (size_t i = 0; i < search->notes.count; i++) {
    Note note = search->notes.items[i];
    const char *part = text_format(search->arena, "%s %s %s%s", note.name, note.relation,
                                   term_text(search->interpreter, note.term), note.remark);
    if (!text_map_get(&seen, part)) VECTOR_PUSH(search->arena, &parts, part);
    text_map_put(search->arena, &seen, part, part);
  }
  for (size_t i = 0; i < parts.count; i++)
    text_append_format(&text, "%s%s", i ? list_separator(i, parts.count) : "with ", parts.items[i]);
  hunt->report = text_format(hunt->keep, "%s%s%s", text_built(&text), text.length ? ", " : "", hunt->reason);
}

static void try_instance(Hunt *hunt, int64_t part) {
  Interpreter *interpreter = hunt->search.interpreter;
  Budget *budget = &interpreter->budget;
  interpreter->blocked.count = 0;
  hunt->suspect = (Suspect){0};
  budget_attempt(budget, budget->work_left / part, test_instance, hunt);
  if (hunt->suspect.row == hunt->suspect.rows.count) return;
  budget_attempt(budget, budget->work_left / part, suspect_look_for_path, &hunt->suspect);
  hunt->reason = suspect_explain(&hunt->suspect);
}

static void try_instances(Interpreter *interpreter, void *context) {
  Hunt *hunt = context;
  Search fresh = {.interpreter = interpreter,
                  .arena = &interpreter->arena,
                  .trials = hunt->trials,
                  .is_in_binders = true};
  hunt->compiler.interpreter = interpreter;
  hunt->explorer = explorer_create(interpreter);
  hunt->statement = at_integers(&interpreter->kernel, hunt->statement);
  collect_literals(&fresh, hunt->statement);
  Agenda agenda = {0};
  VECTOR_PUSH(fresh.arena, &agenda, (Indices){0});
  /* Nothing is freed between instances, and an editor runs this search after most mistakes. */
  double room = (double)interpreter->budget.memory_limit * hunt->trials->share * MEMORY_PART;
  for (size_t i = 0; i < agenda.count && (double)interpreter->budget.memory_used < room; i++) {
    hunt->search = fresh;
    hunt->search.choices = agenda.items[i];
    try_instance(hunt, i == 0 ? FIRST_INSTANCE_PART : LATER_INSTANCE_PART);
    hunt->trials->tried++;
    hunt->trials->decided += hunt->search.has_decided || hunt->search.has_compared_law;
    hunt->trials->with_law += hunt->search.has_compared_law;
    if (hunt->reason) break;
    add_successors(&hunt->search, &agenda);
  }
  if (hunt->reason) write_report(hunt);
}

const char *counterexample_try(Theory *theory, const Term *statement, Trials *trials) {
  Hunt hunt = {.statement = statement, .trials = trials, .keep = theory->kernel->arena};
  interpreter_run(theory, trials->share, try_instances, &hunt);
  return hunt.report;
}

const char *counterexample_find(Theory *theory, const Term *statement) {
  return counterexample_try(theory, statement, &(Trials){.share = SEARCH_SHARE});
}
