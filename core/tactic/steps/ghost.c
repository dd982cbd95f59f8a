/* ghost.c: steps on ghost state. Each cites a lemma of ghost.amy, whose `sure` premise `auto` then tries. */
#include "tactic/auto/search.h"
#include "tactic/goal/formula.h"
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
  Owned first, second; /* The hypotheses that the lemma may take. One with no label was not given. */
} GhostStep;

static bool start(Step *step, const char *name, GhostStep *ghost) {
  Goal *goal = mode_start(step->prover, step->goal);
  *ghost = (GhostStep){.step = step, .prover = step->prover, .name = name, .goal = goal};
  return goal || prover_fail(step->prover, "`%s` needs a goal that is an entailment", name);
}

/* A predicate that stands for one `own` is opened. */
static bool read_owned(GhostStep *ghost, Owned *owned) {
  Prover *prover = ghost->prover;
  Place place = {step_read_hypothesis(ghost->step, ghost->goal)};
  if (!place.name) return false;
  const Term *written = place_term(prover, ghost->goal, place);
  const Term *parts[3];
  for (const Term *held = written; !is_call(prover, held, KNOWN_own, parts);) {
    const Theorem *unfolded = is_assertion(prover, held) ? unfold_predicate(prover, held) : NULL;
    if (!unfolded || !(ghost->goal = place_convert(prover, ghost->goal, place, unfolded))) {
      prover_fail(prover, "`%s` needs a hypothesis `own ra G R`, but `%s` is %s", ghost->name, place.name,
                  prover_quote(prover, written));
      return false;
    }
    held = right_side(unfolded);
  }
  *owned = (Owned){place.name, parts[0], parts[1], parts[2]};
  return true;
}

static bool read_partner(GhostStep *ghost) {
  Prover *prover = ghost->prover;
  Owned *first = &ghost->first, *second = &ghost->second;
  if (!read_owned(ghost, second)) return false;
  if (text_equal(first->label, second->label))
    return prover_fail(prover, "`%s` is named twice", first->label);
  if (!term_equal(prover->kernel, first->algebra, second->algebra))
    return prover_fail(prover, "`%s` and `%s` are resources of different algebras", first->label,
                       second->label);
  return term_equal(prover->kernel, first->name, second->name) ||
         prover_fail(prover, "`%s` and `%s` are under different ghost names", first->label, second->label);
}

static const Term *read_resource(GhostStep *ghost) {
  const Node *node = step_read_term(&ghost->step->reader);
  return step_elaborate(ghost->step, ghost->goal, node, ghost->first.resource->type, false);
}

/* The pattern after `as`, or else the name of the first hypothesis. */
static const Pattern *read_result(GhostStep *ghost) {
  if (step_at_word(&ghost->step->reader, "as")) return step_read_as_pattern(ghost->step);
  return ARENA_MAKE(ghost->prover->arena, Pattern, PATTERN_NAME, .name = ghost->first.label);
}

/* The lemma at the first hypothesis and at as many more resources as it takes. */
static const Theorem *lemma_at(const GhostStep *ghost, KnownName name, const Term *second,
                               const Term *third) {
  const Term *values[] = {ghost->first.algebra, ghost->first.name, ghost->first.resource, second, third};
  const Rule *rule = rule_known(ghost->prover, name);
  return rule ? rule_at(ghost->prover->kernel, rule, rule->unknowns.count, values) : NULL;
}

/* The same with what it gives in its simplest form, so that no `ra_op` of known resources is shown. */
static const Theorem *simplified_lemma(const GhostStep *ghost, KnownName name) {
  Kernel *kernel = ghost->prover->kernel;
  const Theorem *lemma = lemma_at(ghost, name, ghost->second.resource, NULL);
  if (!lemma) return NULL;
  const Theorem *entailment = derive_undischarge(kernel, lemma);
  const Theorem *simpler = simplify(ghost->prover, ghost->goal, NULL, right_side(entailment));
  simpler = derive_under(kernel, theorem_conclusion(entailment)->function, simpler);
  return theorem_discharge(kernel, left_side(lemma), derive_converted(kernel, simpler, entailment));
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
  if (ghost->first.label) offered[label_index(ghost->goal, ghost->first.label)] = SIDE_LEFT;
  if (ghost->second.label) offered[label_index(ghost->goal, ghost->second.label)] = SIDE_LEFT;
  Citation citation = {.name = ghost->name, .theorem = lemma};
  if (!use_citation(prover, ghost->goal, &citation, offered, pattern)) return false;
  Goals leaves = goal_leaves(prover, ghost->goal);
  for (size_t i = 0; i < leaves.count; i++)
    if (!is_call(prover, leaves.items[i]->claim, KNOWN_entails, NULL) ||
        !term_equal(prover->kernel, mode_conclusion(leaves.items[i]), conclusion))
      try_obligation(prover, leaves.items[i]);
  return true;
}

/* For a lemma that gives its result under an update. */
static bool cite_update(GhostStep *ghost, const Theorem *lemma, const Pattern *pattern) {
  return pattern && cite(ghost, lemma, &(Pattern){PATTERN_UPDATE, .left = pattern});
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
  const Type *expected = random_type(prover, algebra->type->arguments[0]);
  const Term *resource = step_elaborate(step, ghost.goal, written, expected, false);
  Match match = {.kernel = prover->kernel};
  if (!resource || !match_type(&match, expected, resource->type)) return false;
  algebra = match_fill(&match, algebra);
  if (algebra->has_unknown) return prover_fail(prover, "`allocate` needs all of the algebra, with no `_`");
  return cite_update(&ghost, LEMMA_AT(prover, ghost_allocate, algebra, resource), step_read_as_pattern(step));
}

bool step_divide(Step *step) {
  GhostStep ghost;
  if (!start(step, "divide", &ghost) || !read_owned(&ghost, &ghost.first)) return false;
  const Term *left = step_expect_word(&step->reader, "giving") ? read_resource(&ghost) : NULL;
  const Term *right = left && step_expect(&step->reader, TOKEN_COMMA) ? read_resource(&ghost) : NULL;
  return right && cite(&ghost, lemma_at(&ghost, KNOWN_ghost_divide, left, right), step_read_as_pattern(step));
}

bool step_combine(Step *step) {
  GhostStep ghost;
  return start(step, "combine", &ghost) && read_owned(&ghost, &ghost.first) && read_partner(&ghost) &&
         cite(&ghost, simplified_lemma(&ghost, KNOWN_ghost_combine), read_result(&ghost));
}

bool step_update(Step *step) {
  GhostStep ghost;
  if (!start(step, "update", &ghost) || !read_owned(&ghost, &ghost.first)) return false;
  const Term *wanted = step_expect_word(&step->reader, "giving") ? read_resource(&ghost) : NULL;
  return wanted &&
         cite_update(&ghost, lemma_at(&ghost, KNOWN_ghost_update, wanted, NULL), read_result(&ghost));
}

/* The hypotheses come back under their names. */
bool step_validate(Step *step) {
  GhostStep ghost;
  if (!start(step, "validate", &ghost) || !read_owned(&ghost, &ghost.first)) return false;
  bool is_pair = step_at_argument(&step->reader);
  if (is_pair && !read_partner(&ghost)) return false;
  Pattern first = {PATTERN_NAME, .name = ghost.first.label};
  Pattern second = {PATTERN_NAME, .name = ghost.second.label};
  Pattern both = {PATTERN_BOTH, NULL, &first, &second};
  Pattern result = {PATTERN_BOTH, NULL, is_pair ? &both : &first, step_read_as_pattern(step)};
  KnownName lemma = is_pair ? KNOWN_ghost_validate_both : KNOWN_own_valid;
  return result.right && cite_update(&ghost, simplified_lemma(&ghost, lemma), &result);
}
