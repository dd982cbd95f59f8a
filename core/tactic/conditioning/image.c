/* image.c: changing what a conditioning is on, so that a hypothesis and the conclusion agree. */
#include "tactic/conditioning/conditioning.h"

#include "tactic/separation/instances.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"

const Theorem *as_conditioning(Prover *prover, const Term *assertion) {
  if (is_call(prover, assertion, KNOWN_conditioned, NULL)) return theorem_refl(prover->kernel, assertion);
  if (is_call(prover, assertion, KNOWN_distributed, NULL))
    return rewrite_by(prover, KNOWN_c_intro, assertion);
  const Constant *head = head_constant(assertion);
  const Theorem *unfolded = head && !recurs(prover, head) ? unfold_predicate(prover, assertion) : NULL;
  return unfolded ? theorem_trans(prover->kernel, unfolded, as_conditioning(prover, right_side(unfolded)))
                  : NULL;
}

/* `left ** right` |- one distribution, or else one conditioning. */
static const Theorem *join(Prover *prover, const Goal *goal, const Term *pair) {
  Kernel *kernel = prover->kernel;
  const Theorem *distributions = rewrite_by(prover, KNOWN_dist_pair, pair);
  if (distributions) return entails_of_equation(prover, distributions);
  const Theorem *left = as_conditioning(prover, left_operand(pair));
  const Theorem *right = as_conditioning(prover, pair->argument);
  if (!left || !right) return NULL;
  const Theorem *opened = theorem_congruence(kernel, derive_under(kernel, term_head(pair), left), right);
  return entails_then(prover, entails_of_equation(prover, opened),
                      lemma_from(prover, goal, KNOWN_cond_pair, right_side(opened)));
}

Goal *cond_join(Prover *prover, Goal *goal, size_t first, size_t second) {
  uint32_t rank = goal->labels.items[first].rank;
  goal = mode_focus_rank(prover, mode_focus(prover, goal, second), rank);
  if (!goal) return NULL;
  const Term *rest = mode_context(goal)->argument;
  const Theorem *grouped = theorem_symm(
      prover->kernel, LEMMA_AT(prover, sep_assoc, mode_first(goal), left_operand(rest), rest->argument));
  goal = mode_lost_first(mode_convert_context(prover, goal, grouped));
  const Theorem *joined = goal ? join(prover, goal, mode_first(goal)) : NULL;
  return joined ? mode_weaken_first(prover, goal, joined) : NULL;
}

typedef struct PullBack {
  Prover *prover;
  const Goal *goal;
  const Term *distribution, *function;
  Terms *conditions;
} PullBack;

/* A conditioning |- `distribution ** other`, with the value of the distribution first. */
static const Theorem *distribution_beside(const PullBack *pull, const Term *distribution, const Term *other) {
  Prover *prover = pull->prover;
  Kernel *kernel = prover->kernel;
  const Theorem *opened =
      is_call(prover, distribution, KNOWN_distributed, NULL) ? as_conditioning(prover, other) : NULL;
  if (!opened) return NULL;
  const Theorem *apart =
      marked_to(prover, pull->goal, "backward", make_sep(prover, distribution, right_side(opened)));
  const Theorem *folded =
      derive_under(kernel, make_sep(prover, distribution, other)->function, theorem_symm(kernel, opened));
  return entails_then(prover, apart, entails_of_equation(prover, folded));
}

/* One conditioning |- the assertion. */
static const Theorem *from_conditioning(const PullBack *pull, const Term *assertion) {
  Prover *prover = pull->prover;
  const Term *parts[2];
  if (is_call(prover, assertion, KNOWN_distributed, NULL)) return NULL;
  if (!is_call(prover, assertion, KNOWN_sep, parts))
    return entails_of_equation(prover, theorem_symm(prover->kernel, as_conditioning(prover, assertion)));
  const Theorem *direct = distribution_beside(pull, parts[0], parts[1]);
  return direct ? direct
                : entails_then(prover, distribution_beside(pull, parts[1], parts[0]),
                               entails_of_equation(prover, LEMMA_AT(prover, sep_comm, parts[1], parts[0])));
}

/* Branches with one image merge if what they show is convex; otherwise the function must be injective. */
static const Theorem *along_function(const PullBack *pull, const Theorem *target) {
  Prover *prover = pull->prover;
  Kernel *kernel = prover->kernel;
  const Term *wanted = left_side(target);
  if (!type_equal(conditioning_type(prover, wanted), type_range(pull->function->type))) return NULL;
  Entities marked = prover_hints(prover, "reindexes", head_constant(wanted));
  const Theorem *lemma = NULL;
  for (size_t i = marked.count; !lemma && i-- > 0;) {
    lemma =
        rule_at(kernel, rule_of_entity(prover, marked.items[i]),
                TERMS(pull->distribution, pull->function, distribution_of(prover, wanted), wanted->argument));
    if (lemma && is_class_claim(prover, left_side(lemma)))
      lemma = theorem_mp(kernel, lemma, prove_instance(prover, pull->goal, left_side(lemma)));
  }
  while (term_is(theorem_conclusion(lemma), BUILTIN_IMPLIES, NULL)) {
    VECTOR_PUSH(prover->arena, pull->conditions, left_side(lemma));
    lemma = derive_undischarge(kernel, lemma);
  }
  return entails_then(prover, lemma, target);
}

static const Theorem *pull_back(const PullBack *pull, const Term *assertion);

/* Under `exists` or in a postcondition, which is the last argument. */
static const Theorem *under_binder(const PullBack *pull, const Term *assertion) {
  Prover *prover = pull->prover;
  Kernel *kernel = prover->kernel;
  const Term *binder = assertion->argument;
  const Term *variable = term_fresh_argument(kernel, binder, "V");
  const Theorem *inside = pull_back(pull, term_apply(kernel, binder, variable));
  if (!inside) return NULL;
  const Term *stronger =
      term_apply(kernel, assertion->function, term_lambda(kernel, variable, left_side(inside)));
  return structural_inference(prover, pull->goal, theorem_generalise(kernel, variable, inside),
                              make_entails(prover, stronger, assertion));
}

static const Theorem *pull_back(const PullBack *pull, const Term *assertion) {
  Prover *prover = pull->prover;
  const Term *parts[2];
  const Theorem *target = from_conditioning(pull, assertion);
  const Theorem *inside = target ? along_function(pull, target) : NULL;
  if (inside) return inside;
  if (is_call(prover, assertion, KNOWN_there_exists, NULL) ||
      is_call(prover, assertion, KNOWN_weakest_pre, NULL))
    return under_binder(pull, assertion);
  if (!is_call(prover, assertion, KNOWN_sep, parts)) return NULL;
  if ((inside = pull_back(pull, parts[0]))) return entails_beside(prover, inside, parts[1]);
  inside = pull_back(pull, parts[1]);
  return theorem_mp(prover->kernel, LEMMA_AT(prover, sep_mono_right, parts[0], left_side(inside), parts[1]),
                    inside);
}

const Theorem *cond_pull_back(Prover *prover, const Goal *goal, const Term *distribution,
                              const Term *function, Terms *conditions) {
  return pull_back(&(PullBack){prover, goal, distribution, function, conditions}, mode_conclusion(goal));
}
