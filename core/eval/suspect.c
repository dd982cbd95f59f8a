#include "eval/suspect.h"

#include "eval/constructor.h"
#include "eval/distribution.h"
#include "eval/result_text.h"

/* A loop that has ended with this mass may well end with probability 1. */
static const double NEARLY_ALL = 0.9;

static const Row *row_of(const Suspect *suspect) {
  return &suspect->rows.items[suspect->row];
}

static const Value *program_of(const Suspect *suspect) {
  return compile_program(suspect->compiler, row_value(suspect->search, row_of(suspect), suspect->program));
}

static Values cells_of(const Suspect *suspect) {
  Values owned = row_of(suspect)->cells;
  Values cells = {0};
  for (size_t i = 0; i < owned.count; i++)
    VECTOR_PUSH(suspect->search->arena, &cells, compile_value(suspect->compiler, owned.items[i]));
  return cells;
}

bool suspect_run_row(Suspect *suspect, Explorer *explorer, Exploration *found) {
  const Value *program = program_of(suspect);
  if (!program) return false;
  *found = explore(explorer, program, cells_of(suspect));
  suspect->has_cycle = found->has_cycle;
  for (size_t i = 0; i < found->endings.count && !suspect->fault; i++)
    if (ending_is_fault(found->endings.items[i].value))
      suspect->fault = found->endings.items[i].value->pointer;
  if (!suspect->fault && exploration_is_complete(found)) {
    suspect->row++;
    return true;
  }
  for (size_t i = 0; i < found->endings.count; i++)
    suspect->ended += mass_weight(found->endings.items[i].mass);
  return false;
}

static bool has_evidence(const Suspect *suspect) {
  return suspect->path || suspect->fault || suspect->has_cycle;
}

void suspect_look_for_path(void *context) {
  Suspect *suspect = context;
  Search *search = suspect->search;
  for (; suspect->row < suspect->rows.count; suspect->row++) {
    const Value *program = program_of(suspect);
    if (program)
      suspect->path =
          bad_path_find(&search->interpreter->store, program, cells_of(suspect), search->has_slack);
    if (has_evidence(suspect)) return;
  }
}

/* ---- The report ---- */

static bool is_location_or_array(Interpreter *interpreter, const Value *value) {
  return value_is(value, VALUE_LOCATION) || val_locations(interpreter, value, &(Values){0});
}

/* So that it says `!L` and `A[0]`, and not `!ℓ0`. */
static void name_locations(Search *search, const Row *row) {
  Interpreter *interpreter = search->interpreter;
  for (size_t i = search->holes.count; i-- > 0;) {
    const Value *value = interpret_fill(interpreter, search->holes.items[i], row->filling);
    if (is_location_or_array(interpreter, value))
      map_put(search->arena, &interpreter->labels, value, 0, search->holes.items[i]->term->name);
  }
}

/* "when B is true and N is 2, ", of the random variables that are not the same in all rows. */
static const char *row_text(Search *search, Rows rows, const Row *row) {
  Interpreter *interpreter = search->interpreter;
  VECTOR(const char *) parts = {0};
  for (size_t i = 0; i < search->holes.count; i++) {
    const Value *hole = search->holes.items[i];
    const Value *value = interpret_fill(interpreter, hole, row->filling);
    bool varies = false;
    for (size_t j = 0; j < rows.count && !varies; j++)
      varies = interpret_fill(interpreter, hole, rows.items[j].filling) != value;
    if (varies && !is_location_or_array(interpreter, value))
      VECTOR_PUSH(search->arena, &parts,
                  text_format(search->arena, "%s is %s", hole->term->name,
                              value_text(interpreter, value, hole->term->type)));
  }
  TextBuilder text = {.arena = search->arena};
  for (size_t i = 0; i < parts.count; i++)
    text_append_format(&text, "%s%s", i ? list_separator(i, parts.count) : "when ", parts.items[i]);
  if (parts.count > 0) text_append(&text, ", ");
  return text_built(&text);
}

static const char *advice_for(const Suspect *suspect) {
  const BadPath *path = suspect->path;
  bool may_help =
      !path->fault && !suspect->fault && path->coins.count > path->lead_in && suspect->ended > NEARLY_ALL;
  return may_help ? "; to allow endless paths of probability 0, put `slack` in the precondition" : "";
}

/* The explorer merges paths, so it may know of a fault or a loop that no single path has come to. */
const char *suspect_explain(const Suspect *suspect) {
  if (!has_evidence(suspect)) return NULL;
  Search *search = suspect->search;
  Arena *arena = search->arena;
  budget_refill(arena->budget);
  name_locations(search, row_of(suspect));
  const char *when = row_text(search, suspect->rows, row_of(suspect));
  if (suspect->path)
    return text_format(arena, "%s%s%s", when, bad_path_text(search->interpreter, suspect->path),
                       advice_for(suspect));
  if (!suspect->fault)
    return text_format(arena, "%sthe program can come back to the same state for ever", when);
  return text_format(arena, "%sthe program can be stuck %s", when,
                     fault_text(search->interpreter, suspect->fault));
}
