#include "tactic/separation/ghost.h"

#include "tactic/goal/opaque.h"
#include "tactic/separation/sure.h"

bool open_algebra_claim(Prover *prover, Goal *goal) {
  if (is_call(prover, goal->claim, KNOWN_is_core, NULL))
    return goal_convert(prover, goal, convert_unfold(prover, goal->claim)) != NULL;
  if (!is_call(prover, goal->claim, KNOWN_is_algebra, NULL)) return false;
  const Rule *laws = rule_known(prover, KNOWN_algebra_intro);
  return laws &&
         goal_split(prover, goal, rule_towards(prover->kernel, laws, goal->claim), laws->premises.count);
}

static const Constant *constructor_of_resource(Prover *prover, const Term *resource) {
  const Term *outcome = term_fresh_argument(prover->kernel, resource, "o");
  const Constant *head = head_constant(term_apply(prover->kernel, resource, outcome));
  return head && head->kind == CONSTANT_CONSTRUCTOR ? head : NULL;
}

bool are_other_resources(Prover *prover, const Term *wanted, const Term *held) {
  if (!is_call(prover, wanted, KNOWN_own, NULL) || !is_call(prover, held, KNOWN_own, NULL)) return false;
  if (!match_type(&(Match){.kernel = prover->kernel}, wanted->argument->type, held->argument->type))
    return true;
  const Constant *first = constructor_of_resource(prover, wanted->argument);
  const Constant *second = constructor_of_resource(prover, held->argument);
  return first && second && first != second;
}

/* ---- Looking through definitions ---- */

typedef bool TermTest(Prover *prover, const Term *term);

static bool mentions(Prover *prover, const Term *term, TermTest *test, Map *seen) {
  budget_spend(prover->arena->budget, 1);
  if (!term || !map_add(prover->arena, seen, term, 0)) return false;
  if (test(prover, term)) return true;
  if (term->kind == TERM_APPLY)
    return mentions(prover, term->function, test, seen) || mentions(prover, term->argument, test, seen);
  if (term->kind == TERM_LAMBDA) return mentions(prover, term->body, test, seen);
  if (term->kind != TERM_CONSTANT) return false;
  const Constant *constant = term->constant;
  bool is_program = known_type_is(prover->theory, constant->type, KNOWN_TYPE_val) ||
                    known_type_is(prover->theory, constant->type, KNOWN_TYPE_expr);
  const Constant *definition = visible_definition(prover, constant);
  if (!definition || is_program || prover_is_library_constant(prover, constant)) return false;
  budget_descend(prover->arena->budget);
  bool found = mentions(prover, definition->body, test, seen);
  budget_ascend(prover->arena->budget);
  return found;
}

static bool is_own(Prover *prover, const Term *term) {
  return term->kind == TERM_CONSTANT && term->constant == known_constant(prover->theory, KNOWN_own);
}

bool mentions_ghost_state(Prover *prover, const Term *term) {
  return mentions(prover, term, is_own, &(Map){0});
}

/* ---- Cells ---- */

static bool is_location(Prover *prover, const Term *term) {
  return known_type_is(prover->theory, term->type, KNOWN_TYPE_loc);
}

/* `=` on locations or on values made of them, or a predicate such as `distinct` on a list of those. */
static bool compares_locations(Prover *prover, const Term *term) {
  if (term->kind != TERM_APPLY || term->function->kind != TERM_CONSTANT) return false;
  const Type *compared = term->argument->type;
  bool is_list = known_type_is(prover->theory, compared, KNOWN_TYPE_list);
  if (is_list ? !type_is(term->type, TYPE_BOOL) : term->function->constant->builtin != BUILTIN_EQUAL)
    return false;
  if (is_list) compared = compared->arguments[0];
  return known_type_is(prover->theory, compared, KNOWN_TYPE_loc) ||
         (known_type_is(prover->theory, compared, KNOWN_TYPE_val) &&
          mentions(prover, term->argument, is_location, &(Map){0}));
}

/* |==> conclusion |- conclusion, or NULL. */
static const Theorem *absorption(Prover *prover, const Term *conclusion) {
  const Term *parts[2];
  if (is_call(prover, conclusion, KNOWN_update, parts)) return LEMMA_AT(prover, upd_trans, parts[0]);
  if (is_call(prover, conclusion, KNOWN_pure, parts)) return LEMMA_AT(prover, upd_pure, parts[0]);
  return is_call(prover, conclusion, KNOWN_weakest_pre, parts) ? LEMMA_AT(prover, upd_wp, parts[0], parts[1])
                                                               : NULL;
}

typedef struct Cell {
  uint32_t rank;
  const Term *location;
} Cell;

typedef VECTOR(Cell) Cells;

static Cells cells_of(Prover *prover, const Goal *goal) {
  Cells cells = {0};
  Sequent sequent = {0};
  const Term *parts[2];
  if (!known_entity(prover->theory, KNOWN_mode_cells_differ) || !sequent_of(prover, goal, &sequent))
    return cells;
  for (size_t i = 0; i < sequent.hypotheses.count; i++)
    if (is_call(prover, sequent.hypotheses.items[i], KNOWN_points_to, parts))
      VECTOR_PUSH(prover->arena, &cells, (Cell){goal->labels.items[i].rank, parts[0]});
  return cells;
}

static Goal *tell_pair_apart(Prover *prover, Goal *goal, Cell first, Cell second) {
  goal = mode_focus(prover, goal, rank_index(goal, second.rank));
  goal = mode_focus(prover, goal, rank_index(goal, first.rank));
  const Theorem *lemma = theorem_mp(prover->kernel, LEMMA_TOWARDS(prover, mode_cells_differ, goal->claim),
                                    absorption(prover, mode_conclusion(goal)));
  goal = mode_gained_first(prover, goal_because(prover, goal, lemma));
  return goal ? mode_name_first(prover, goal, goal_fresh_name(prover, goal, "Differ")) : NULL;
}

Goal *tell_cells_apart(Prover *prover, Goal *goal, const Term *question) {
  Cells cells = cells_of(prover, goal);
  if (cells.count < 2 || !absorption(prover, mode_conclusion(goal)) ||
      !mentions(prover, question, compares_locations, &(Map){0}))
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
  Cells cells = cells_of(prover, goal);
  const Cell *first = cell_at(prover, &cells, term_lambda(kernel, outcome, sides[0]));
  const Cell *second = cell_at(prover, &cells, term_lambda(kernel, outcome, sides[1]));
  Goal *next = first && second && first != second ? tell_pair_apart(prover, goal, *first, *second) : NULL;
  if (!next) return NULL;
  const char *name = next->labels.items[0].name;
  next = mode_convert_first(
      prover, next, rule_rewrite(kernel, rule_known(prover, KNOWN_sure_not_equals_false), mode_first(next)));
  next = rewrite_by_sure(prover, next, name, false, (Place){NULL});
  if (!next) goal_reopen(goal);
  return next;
}

static bool refute_shared_cell(Prover *prover, Goal *goal) {
  Cells cells = cells_of(prover, goal);
  for (size_t i = 0; i < cells.count; i++)
    for (size_t j = 0; j < i; j++)
      if (term_equal(prover->kernel, cells.items[i].location, cells.items[j].location)) {
        Goal *next = mode_focus(prover, goal, rank_index(goal, cells.items[j].rank));
        next = mode_focus(prover, next, rank_index(next, cells.items[i].rank));
        return goal_close(prover, next, LEMMA_TOWARDS(prover, mode_cell_twice, next->claim));
      }
  return false;
}

bool use_distinct_cells(Prover *prover, Goal *goal) {
  const Term *inside = NULL;
  if (refute_shared_cell(prover, goal)) return true;
  if (!is_call(prover, mode_conclusion(goal), KNOWN_update, &inside)) return false;
  Goal *next = tell_cells_apart(prover, goal, inside);
  return next != goal && mode_strengthen(prover, next, LEMMA_AT(prover, upd_intro, inside));
}
