/* joint.c: gathering the distributions of an assertion into one. */
#include "tactic/conditioning/forms.h"

#include "tactic/goal/formula.h"
#include "tactic/separation/structure.h"

const Term *randomise(Prover *prover, const Term *term, const Term *value, const Term *variable) {
  Kernel *kernel = prover->kernel;
  if (!term_has_variable(kernel, term, value)) return term;
  if (is_random(prover, term->type)) {
    const Term *outcome = term_fresh_argument(kernel, term, "o");
    const Term *body = term_lambda(kernel, value, term_apply(kernel, term, outcome));
    return term_lambda(kernel, outcome, term_apply(kernel, body, term_apply(kernel, variable, outcome)));
  }
  if (term->kind == TERM_APPLY)
    return term_apply(kernel, randomise(prover, term->function, value, variable),
                      randomise(prover, term->argument, value, variable));
  if (term->kind != TERM_LAMBDA) return term;
  const Term *bound = term_fresh_argument(kernel, term, "x");
  return term_lambda(kernel, bound, randomise(prover, term_apply(kernel, term, bound), value, variable));
}

/* An assertion with its `exists`, `**` and conditionings taken apart. */
typedef struct Parts {
  Prover *prover;
  Terms random, fixed; /* The variables of its `exists`. */
  Terms distributions, others;
  bool
      may_weaken; /* Then a weaker assertion is no loss: pure facts go, and `/\`, `\/` and modalities open. */
} Parts;

static void add_part(Parts *parts, Terms *group, const Term *assertion) {
  if (parts->may_weaken && terms_contain(parts->prover->kernel, *group, assertion)) return;
  VECTOR_PUSH(parts->prover->arena, group, assertion);
}

static bool take_apart(Parts *parts, const Term *assertion);

/* Which side holds is known only once the distributions are, so nothing else of either is promised.
 * Whether they add a distribution. */
static bool take_both_sides(Parts *parts, const Term *const *sides) {
  Parts either = {.prover = parts->prover, .may_weaken = true};
  if (!take_apart(&either, sides[0]) || !take_apart(&either, sides[1]) || either.random.count) return false;
  size_t count = parts->distributions.count;
  for (size_t i = 0; i < either.distributions.count; i++)
    add_part(parts, &parts->distributions, either.distributions.items[i]);
  return parts->distributions.count > count;
}

static bool take_apart(Parts *parts, const Term *assertion) {
  Prover *prover = parts->prover;
  const Term *inner[2];
  if (!assertion) return false;
  if (is_call(prover, assertion, KNOWN_sep, inner) ||
      (parts->may_weaken && is_call(prover, assertion, KNOWN_conj, inner)))
    return take_apart(parts, inner[0]) && take_apart(parts, inner[1]);
  if (parts->may_weaken && (is_call(prover, assertion, KNOWN_update, inner) ||
                            is_call(prover, assertion, KNOWN_frameable, inner) ||
                            is_call(prover, assertion, KNOWN_persistently, inner)))
    return take_apart(parts, inner[0]);
  if (parts->may_weaken && is_call(prover, assertion, KNOWN_disj, inner) && take_both_sides(parts, inner))
    return true;
  if (parts->may_weaken && is_call(prover, assertion, KNOWN_pure, NULL)) return true;
  if (is_call(prover, assertion, KNOWN_conditioned, NULL))
    return take_apart(parts, joint_form(prover, assertion));
  if (is_call(prover, assertion, KNOWN_stores, NULL))
    return take_apart(parts, right_side(unfold_predicate(prover, assertion)));
  if (is_call(prover, assertion, KNOWN_there_exists, inner)) {
    const Term *variable = term_fresh_argument(prover->kernel, inner[0], "X");
    Terms *variables = is_random(prover, variable->type) ? &parts->random : &parts->fixed;
    VECTOR_PUSH(prover->arena, variables, variable);
    return take_apart(parts, term_apply(prover->kernel, inner[0], variable));
  }
  bool is_distribution = is_call(prover, assertion, KNOWN_distributed, NULL);
  add_part(parts, is_distribution ? &parts->distributions : &parts->others, assertion);
  return true;
}

/* exists the random variables. the others ** `last` */
static const Term *put_together(const Parts *parts, const Term *last) {
  for (size_t i = parts->others.count; i-- > 0;) last = make_sep(parts->prover, parts->others.items[i], last);
  for (size_t i = parts->random.count; i-- > 0;)
    last = make_exists(parts->prover, parts->random.items[i], last);
  return last;
}

/* `(first, Y, …)`, for the distributions `Y ~ mu, …`. */
static const Term *joint_subject(Prover *prover, const Term *first, Terms distributions) {
  Kernel *kernel = prover->kernel;
  if (distributions.count == 0) return first;
  const Term *outcome = fresh_outcome(prover);
  const Term *rest =
      joint_subject(prover, left_operand(distributions.items[0]), VECTOR_FROM(Terms, distributions, 1));
  return term_lambda(kernel, outcome,
                     KNOWN_CALL(prover->theory, KNOWN_Pair, term_apply(kernel, first, outcome),
                                term_apply(kernel, rest, outcome)));
}

static bool is_mentioned(Kernel *kernel, Terms assertions, const Term *variable) {
  for (size_t i = 0; i < assertions.count; i++)
    if (term_has_variable(kernel, assertions.items[i], variable)) return true;
  return false;
}

const Term *joint_form(Prover *prover, const Term *conditioning) {
  Kernel *kernel = prover->kernel;
  Branch branch;
  Parts parts = {.prover = prover};
  if (!open_branch(prover, conditioning, &branch)) return NULL;
  const Term *variable = term_variable(kernel, "Z", random_type(prover, branch.value->type));
  VECTOR_PUSH(prover->arena, &parts.random, variable);
  if (!take_apart(&parts, randomise(prover, branch.body, branch.value, variable)) || parts.fixed.count)
    return NULL;
  const Term *given = NULL;
  for (size_t i = parts.distributions.count; i-- > 0;)
    given = given ? KNOWN_CALL(prover->theory, KNOWN_prod, parts.distributions.items[i]->argument, given)
                  : parts.distributions.items[i]->argument;
  const Term *distribution = given ? KNOWN_CALL(prover->theory, KNOWN_fuse, branch.distribution,
                                                term_lambda(kernel, branch.value, given))
                                   : branch.distribution;
  const Term *subject = joint_subject(prover, variable, parts.distributions);
  const Term *joint = KNOWN_CALL(prover->theory, KNOWN_distributed, subject, distribution);
  if (!is_mentioned(kernel, parts.others, variable)) {
    joint = make_exists(prover, variable, joint); /* So that the rest can be framed without knowing it. */
    parts.random.items[0] = parts.random.items[--parts.random.count];
  }
  joint = put_together(&parts, joint);
  return term_has_variable(kernel, joint, branch.value) ? NULL : joint;
}

/* Leaves out of a distribution `(Z, Y) ~ …` a variable Z that nothing else mentions: no path could say what
 * it is. */
static void drop_hidden(Parts *parts, const Term **distribution) {
  Prover *prover = parts->prover;
  Kernel *kernel = prover->kernel;
  const Term *whole = *distribution;
  const Term *outcome = fresh_outcome(prover);
  const Term *halves[2];
  if (!is_call(prover, term_apply(kernel, left_operand(whole), outcome), KNOWN_Pair, halves)) return;
  const Term *hidden = term_lambda(kernel, outcome, halves[0]);
  *distribution =
      KNOWN_CALL(prover->theory, KNOWN_distributed, term_lambda(kernel, outcome, halves[1]),
                 KNOWN_CALL(prover->theory, KNOWN_Dirac, halves[1])); /* Only its subject is read. */
  size_t place = 0;
  while (place < parts->random.count && !term_equal(kernel, parts->random.items[place], hidden)) place++;
  if (place == parts->random.count || is_mentioned(kernel, parts->others, hidden) ||
      is_mentioned(kernel, parts->distributions, hidden))
    *distribution = whole;
  else
    parts->random.items[place] = parts->random.items[--parts->random.count];
}

static bool names_every_distribution(const Parts *parts) {
  for (size_t i = 0; i < parts->fixed.count; i++)
    if (known_type_is(parts->prover->theory, parts->fixed.items[i]->type, KNOWN_TYPE_dist)) return false;
  return true;
}

const Term *open_postcondition(Prover *prover, const Term *postcondition, Opening opening) {
  Kernel *kernel = prover->kernel;
  const Term *result = term_fresh_argument(kernel, postcondition, "V");
  Parts parts = {.prover = prover, .may_weaken = true};
  if (!take_apart(&parts, term_apply(kernel, postcondition, result)) || parts.distributions.count == 0 ||
      (opening == OPEN_PROPERTY && names_every_distribution(&parts)))
    return NULL;
  Terms distributions = parts.distributions;
  for (size_t i = 0; i < distributions.count; i++) drop_hidden(&parts, &distributions.items[i]);
  const Term *subject =
      joint_subject(prover, left_operand(distributions.items[0]), VECTOR_FROM(Terms, distributions, 1));
  const Term *joint = KNOWN_CALL(prover->theory, KNOWN_distributed, subject);
  const Term *distribution = term_variable(kernel, "mu", joint ? type_domain(joint->type) : NULL);
  const Term *open = distribution;
  joint = term_apply(kernel, joint, distribution);
  if (joint && opening == OPEN_PROPERTY) {
    open = term_variable(kernel, "property",
                         type_function(kernel, distribution->type, type_basic(kernel, TYPE_BOOL)));
    const Term *fact = KNOWN_CALL(prover->theory, KNOWN_pure, term_apply(kernel, open, distribution));
    joint = make_exists(prover, distribution, make_sep(prover, joint, fact));
  }
  joint = put_together(&parts, joint);
  if (mentions_any_variable(kernel, joint, parts.fixed)) return NULL;
  return term_lambda(kernel, open, term_lambda(kernel, result, joint));
}
