#include "tactic/separation/cells.h"

#include "tactic/goal/checkpoint.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

static bool is_location(Prover *prover, const Term *term) {
  return known_type_is(prover->theory, term->type, KNOWN_TYPE_loc);
}

static bool holds_locations(Prover *prover, const Type *type) {
  bool holds = known_type_is(prover->theory, type, KNOWN_TYPE_loc);
  for (uint32_t i = 0; type->former && !type_is(type, TYPE_FUNCTION) && i < type->former->arity; i++)
    holds |= holds_locations(prover, type->arguments[i]);
  return holds;
}

/* A proposition about locations, about data that holds them, or about values that are made of them. */
static bool compares_locations(Prover *prover, const Term *term) {
  if (!type_is(term->type, TYPE_BOOL) || term->kind != TERM_APPLY) return false;
  while (term->function->kind == TERM_APPLY) term = term->function;
  const Type *first = term->argument->type;
  bool has_values = known_type_is(prover->theory, first, KNOWN_TYPE_val) ||
                    (known_type_is(prover->theory, first, KNOWN_TYPE_list) &&
                     known_type_is(prover->theory, first->arguments[0], KNOWN_TYPE_val));
  return holds_locations(prover, first) ||
         (has_values && mentions_unfolded(prover, term->argument, is_location));
}

/* |==> conclusion |- conclusion, or NULL. */
static const Theorem *absorption(Prover *prover, const Term *conclusion) {
  return marked_from(prover, NULL, "projection", KNOWN_CALL(prover->theory, KNOWN_update, conclusion));
}

typedef struct Cell {
  uint32_t rank;
  const Term *location;
} Cell;

typedef VECTOR(Cell) Cells;

/* `kind` is that of cells, or of arrays. */
static Cells cells_of(Prover *prover, const Goal *goal, KnownName kind) {
  Cells cells = {0};
  Terms hypotheses = mode_hypotheses(prover, goal);
  for (size_t i = 0; known_entity(prover->theory, KNOWN_mode_cells_differ) && i < hypotheses.count; i++)
    if (is_call(prover, hypotheses.items[i], kind, NULL))
      VECTOR_PUSH(prover->arena, &cells,
                  (Cell){goal->labels.items[i].rank, left_operand(hypotheses.items[i])});
  return cells;
}

static Goal *focus_cells(Prover *prover, Goal *goal, Cell first, Cell second) {
  return mode_focus_rank(prover, mode_focus_rank(prover, goal, second.rank), first.rank);
}

static Goal *tell_pair_apart(Prover *prover, Goal *goal, Cell first, Cell second) {
  goal = goal_by_lemma_from(prover, focus_cells(prover, goal, first, second), KNOWN_mode_cells_differ,
                            absorption(prover, mode_conclusion(goal)));
  return goal ? mode_name_first(prover, mode_gained_first(prover, goal),
                                goal_fresh_name(prover, goal, "Differ"))
              : NULL;
}

Goal *tell_cells_apart(Prover *prover, Goal *goal, const Term *question) {
  Cells cells = cells_of(prover, goal, KNOWN_points_to);
  if (cells.count < 2 || !absorption(prover, mode_conclusion(goal)) ||
      !mentions_unfolded(prover, question, compares_locations))
    return goal;
  size_t asked = 0;
  for (size_t i = 0; i < cells.count; i++)
    if (share_randomness(prover, cells.items[i].location, question)) cells.items[asked++] = cells.items[i];
  for (size_t i = 0; i < asked; i++)
    for (size_t j = 0; goal && j < i; j++)
      goal = tell_pair_apart(prover, goal, cells.items[i], cells.items[j]);
  return goal;
}

static const Cell *cell_at(Prover *prover, const Cells *cells, const Term *location) {
  for (size_t i = 0; i < cells->count; i++)
    if (term_equal(prover->kernel, cells->items[i].location, location)) return &cells->items[i];
  return NULL;
}

Goal *decide_location_test(Prover *prover, Goal *goal, const Term *test) {
  Kernel *kernel = prover->kernel;
  const Term *outcome = term_fresh_argument(kernel, test, "o");
  const Term *equation = term_apply(kernel, test, outcome);
  const Term *sides[2];
  term_is(equation, BUILTIN_NOT, &equation);
  if (!term_is(equation, BUILTIN_EQUAL, sides)) return NULL;
  Cells cells = cells_of(prover, goal, KNOWN_points_to);
  const Cell *first = cell_at(prover, &cells, term_lambda(kernel, outcome, sides[0]));
  const Cell *second = cell_at(prover, &cells, term_lambda(kernel, outcome, sides[1]));
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *next = first && second && first != second ? tell_pair_apart(prover, goal, *first, *second) : NULL;
  if (!next) return NULL;
  const char *name = next->labels.items[0].name;
  next = mode_convert_first(prover, next, rewrite_by(prover, KNOWN_sure_not_equals_false, mode_first(next)));
  next = rewrite_by_sure(prover, next, name, false, NULL);
  if (!next) checkpoint_undo_moves(&before);
  return next;
}

static bool is_owned_twice(Prover *prover, Goal *goal, KnownName kind) {
  Cells cells = cells_of(prover, goal, kind);
  for (size_t i = 0; i < cells.count; i++) {
    const Cell *earliest = cell_at(prover, &cells, cells.items[i].location);
    if (earliest != &cells.items[i])
      return eliminate_first(prover, focus_cells(prover, goal, cells.items[i], *earliest)) != NULL;
  }
  return false;
}

bool use_distinct_cells(Prover *prover, Goal *goal) {
  if (is_owned_twice(prover, goal, KNOWN_points_to) || is_owned_twice(prover, goal, KNOWN_points_to_array))
    return true;
  const Term *inside = NULL;
  if (!is_call(prover, mode_conclusion(goal), KNOWN_update, &inside)) return false;
  Goal *next = tell_cells_apart(prover, goal, inside);
  return next != goal && mode_introduce_update(prover, next);
}
