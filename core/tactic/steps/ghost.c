/* ghost.c: steps on ghost state. Each cites a lemma of ghost.amy, whose `sure` premise `auto` then tries. */
#include "tactic/auto/search.h"
#include "tactic/separation/structure.h"
#include "tactic/simp/simplify.h"
#include "tactic/steps/pattern.h"
#include "tactic/wp/use_theorem.h"

/* A hypothesis `own algebra name resource`. */
typedef struct Owned {
  const char *label;
  const Term *algebra, *name, *resource;
} Owned;

typedef struct GhostStep {
  Step *step;
  Prover *prover;
  const char *name;
  Goal *goal;
  VECTOR(const char *) used; /* The hypotheses that the lemma may take. */
} GhostStep;

static bool start(Step *step, const char *name, GhostStep *ghost) {
  Goal *goal = mode_start(step->prover, step->goal);
  *ghost = (GhostStep){.step = step, .prover = step->prover, .name = name, .goal = goal};
  if (!goal) prover_fail(step->prover, "`%s` needs a goal that is an entailment", name);
  return goal != NULL;
}

static const Pattern *pattern_of(Prover *prover, Pattern pattern) {
  return arena_copy(prover->arena, &pattern, sizeof pattern);
}

static const Pattern *named(Prover *prover, const char *name) {
  return pattern_of(prover, (Pattern){.kind = PATTERN_NAME, .name = name});
}

static const Pattern *both(Prover *prover, const Pattern *left, const Pattern *right) {
  return left && right ? pattern_of(prover, (Pattern){PATTERN_BOTH, NULL, left, right}) : NULL;
}

static const Pattern *after_update(Prover *prover, const Pattern *inside) {
  return inside ? pattern_of(prover, (Pattern){PATTERN_UPDATE, NULL, inside, NULL}) : NULL;
}

/* A predicate that stands for one `own` is opened. NULL if the hypothesis is anything else. */
static const Term *open_to_own(GhostStep *ghost, const char *label) {
  Prover *prover = ghost->prover;
  const Term *hypothesis = place_term(prover, ghost->goal, (Place){label});
  while (hypothesis && !is_call(prover, hypothesis, KNOWN_own, NULL)) {
    const Theorem *unfolded = is_assertion(prover, hypothesis) ? unfold_predicate(prover, hypothesis) : NULL;
    Goal *next = unfolded ? place_convert(prover, ghost->goal, (Place){label}, unfolded) : NULL;
    if (!next) return NULL;
    ghost->goal = next;
    hypothesis = right_side(unfolded);
  }
  return hypothesis;
}

static bool read_owned(GhostStep *ghost, Owned *owned) {
  Prover *prover = ghost->prover;
  const char *label = step_read_hypothesis(ghost->step, ghost->goal);
  if (!label) return false;
  const Term *hypothesis = place_term(prover, ghost->goal, (Place){label});
  const Term *parts[3];
  if (!is_call(prover, open_to_own(ghost, label), KNOWN_own, parts)) {
    prover_fail(prover, "`%s` needs a hypothesis `own ra G R`, but `%s` is %s", ghost->name, label,
                prover_quote(prover, hypothesis));
    return false;
  }
  VECTOR_PUSH(prover->arena, &ghost->used, label);
  *owned = (Owned){label, parts[0], parts[1], parts[2]};
  return true;
}

static bool read_partner(GhostStep *ghost, const Owned *first, Owned *second) {
  Prover *prover = ghost->prover;
  if (!read_owned(ghost, second)) return false;
  if (text_equal(first->label, second->label))
    return prover_fail(prover, "`%s` is named twice", first->label);
  if (!term_equal(prover->kernel, first->algebra, second->algebra))
    return prover_fail(prover, "`%s` and `%s` are resources of different algebras", first->label,
                       second->label);
  return term_equal(prover->kernel, first->name, second->name) ||
         prover_fail(prover, "`%s` and `%s` are under different ghost names", first->label, second->label);
}

static const Term *read_resource(GhostStep *ghost, const Owned *like) {
  return step_elaborate(ghost->step, ghost->goal, step_read_term(&ghost->step->reader), like->resource->type,
                        false);
}

/* The pattern after `as`, or else `otherwise`. */
static const Pattern *read_result(GhostStep *ghost, const Pattern *otherwise) {
  return step_at_word(&ghost->step->reader, "as") ? step_read_as_pattern(ghost->step) : otherwise;
}

/* First by the library's rules; then, as an algebra of the user's needs, from what an update is. */
static void try_obligation(Prover *prover, Goal *goal) {
  if (search_obligation(prover, goal, NULL)) return;
  Lemmas opened = {0};
  VECTOR_PUSH(prover->arena, &opened.definitions, known_constant(prover->theory, KNOWN_ra_updates));
  search_obligation(prover, goal, &opened);
}

static bool cite(GhostStep *ghost, const Theorem *lemma, const Pattern *pattern) {
  Prover *prover = ghost->prover;
  if (!lemma || !pattern) return false;
  const Term *conclusion = mode_conclusion(ghost->goal);
  Side *offered = mode_sides(prover, ghost->goal);
  for (size_t i = 0; i < ghost->used.count; i++)
    offered[label_index(ghost->goal, ghost->used.items[i])] = SIDE_LEFT;
  Citation citation = {.name = ghost->name, .theorem = lemma};
  if (!use_citation(prover, ghost->goal, &citation, offered, pattern)) return false;
  Goals leaves = goal_leaves(prover, ghost->goal);
  for (size_t i = 0; i < leaves.count; i++)
    if (!is_call(prover, leaves.items[i]->claim, KNOWN_entails, NULL) ||
        !term_equal(prover->kernel, mode_conclusion(leaves.items[i]), conclusion))
      try_obligation(prover, leaves.items[i]);
  return true;
}

/* The lemma with what it gives in its simplest form, so that no `ra_op` of known resources is shown. */
static const Theorem *with_simple_result(GhostStep *ghost, const Theorem *lemma) {
  Kernel *kernel = ghost->prover->kernel;
  if (!lemma) return NULL;
  const Term *lawful = left_side(lemma);
  const Theorem *entailment = theorem_mp(kernel, lemma, theorem_assume(kernel, lawful));
  const Term *claim = theorem_conclusion(entailment);
  const Theorem *simpler = simplify(ghost->prover, ghost->goal, NULL, claim->argument);
  if (!simpler) return lemma;
  return theorem_discharge(
      kernel, lawful, theorem_convert(kernel, derive_under(kernel, claim->function, simpler), entailment));
}

/* The algebra may leave its type to the resource, as in `allocate Excl 0 in excl_ra`, or decide it. */
bool step_allocate(Step *step) {
  GhostStep ghost;
  if (!start(step, "allocate", &ghost)) return false;
  Prover *prover = step->prover;
  const Node *written = step_read_term(&step->reader);
  if (!written || !step_expect_word(&step->reader, "in")) return false;
  const Type *carrier = type_unknown(prover->kernel, "a");
  const Term *algebra = step_elaborate(step, ghost.goal, step_read_term(&step->reader),
                                       known_type(prover->theory, KNOWN_TYPE_algebra, carrier, NULL), true);
  if (!algebra) return false;
  const Type *outcome = known_type(prover->theory, KNOWN_TYPE_outcome, NULL, NULL);
  const Type *expected = type_function(prover->kernel, outcome, algebra->type->arguments[0]);
  const Term *resource = step_elaborate(step, ghost.goal, written, expected, false);
  Match match = {.kernel = prover->kernel};
  if (!resource || !match_type(&match, expected, resource->type)) return false;
  algebra = match_fill(&match, algebra);
  if (algebra->has_unknown) return prover_fail(prover, "`allocate` needs all of the algebra, with no `_`");
  return cite(&ghost, LEMMA_AT(prover, ghost_allocate, algebra, resource),
              after_update(prover, step_read_as_pattern(step)));
}

bool step_divide(Step *step) {
  GhostStep ghost;
  Owned whole = {0};
  if (!start(step, "divide", &ghost) || !read_owned(&ghost, &whole) ||
      !step_expect_word(&step->reader, "giving"))
    return false;
  const Term *first = read_resource(&ghost, &whole);
  const Term *second =
      first && step_expect(&step->reader, TOKEN_COMMA) ? read_resource(&ghost, &whole) : NULL;
  if (!second) return false;
  return cite(&ghost,
              LEMMA_AT(step->prover, ghost_divide, whole.algebra, whole.name, whole.resource, first, second),
              step_read_as_pattern(step));
}

bool step_combine(Step *step) {
  GhostStep ghost;
  Owned first = {0}, second = {0};
  if (!start(step, "combine", &ghost) || !read_owned(&ghost, &first) ||
      !read_partner(&ghost, &first, &second))
    return false;
  const Theorem *lemma =
      LEMMA_AT(step->prover, ghost_combine, first.algebra, first.name, first.resource, second.resource);
  return cite(&ghost, with_simple_result(&ghost, lemma),
              read_result(&ghost, named(step->prover, first.label)));
}

bool step_update(Step *step) {
  GhostStep ghost;
  Owned old = {0};
  if (!start(step, "update", &ghost) || !read_owned(&ghost, &old) ||
      !step_expect_word(&step->reader, "giving"))
    return false;
  Prover *prover = step->prover;
  const Term *wanted = read_resource(&ghost, &old);
  if (!wanted) return false;
  return cite(&ghost, LEMMA_AT(prover, ghost_update, old.algebra, old.name, old.resource, wanted),
              after_update(prover, read_result(&ghost, named(prover, old.label))));
}

bool step_validate(Step *step) {
  GhostStep ghost;
  Owned first = {0}, second = {0};
  if (!start(step, "validate", &ghost) || !read_owned(&ghost, &first)) return false;
  if (step_at_argument(&step->reader) && !read_partner(&ghost, &first, &second)) return false;
  Prover *prover = step->prover;
  const Pattern *kept = named(prover, first.label);
  if (second.label) kept = both(prover, kept, named(prover, second.label));
  const Theorem *lemma =
      second.label
          ? LEMMA_AT(prover, ghost_validate_both, first.algebra, first.name, first.resource, second.resource)
          : LEMMA_AT(prover, own_valid, first.algebra, first.name, first.resource);
  return cite(&ghost, with_simple_result(&ghost, lemma),
              after_update(prover, both(prover, kept, step_read_as_pattern(step))));
}
