/* operands.c: by the time that a program makes a call, `1/2` has become `0.5`, and `n + 1` some number `k`.
 */
#include "tactic/wp/fit.h"

#include "elab/known/data.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/limits.h"

bool has_pending_operand(Prover *prover, const Term *call) {
  const Term *parts[2];
  return is_call(prover, call, KNOWN_EApp, parts) &&
         (!value_of(prover, parts[1]) || has_pending_operand(prover, parts[0]));
}

/* ---- Guessing ---- */

bool guess_value(Prover *prover, Match *match, const Term *outcome, const Term *pattern, const Term *value) {
  Kernel *kernel = prover->kernel;
  const Term *wanted[2];
  const Term *given[2];
  if (!pattern || !value) return false;
  if (match_term(match, term_lambda(kernel, outcome, pattern), term_lambda(kernel, outcome, value)))
    return true;
  if (is_call(prover, pattern, KNOWN_VPair, wanted) && is_call(prover, value, KNOWN_VPair, given))
    return guess_value(prover, match, outcome, wanted[0], given[0]) &&
           guess_value(prover, match, outcome, wanted[1], given[1]);
  return is_coercion(prover->theory, head_constant(pattern)) &&
         guess_value(prover, match, outcome, pattern->argument,
                     value_preimage(prover->theory, pattern->function, value));
}

static const Term *number_of(Prover *prover, const Term *value) {
  const Term *number = NULL;
  return is_call(prover, value, KNOWN_VInt, &number) || is_call(prover, value, KNOWN_VNum, &number) ? number
                                                                                                    : NULL;
}

static const Term *as_real(Kernel *kernel, const Term *number) {
  return number && type_is(number->type, TYPE_INT) ? term_unary(kernel, BUILTIN_TO_REAL, number) : number;
}

static const Term *in_type_of(Kernel *kernel, const Term *number, const Term *other) {
  return other && type_is(other->type, TYPE_REAL) ? as_real(kernel, number) : number;
}

/* The number that arithmetic on numbers comes to, or NULL. */
static const Term *number_in(Prover *prover, const Term *operand) {
  static const struct {
    KnownName name;
    Builtin builtin;
  } OPERATORS[] = {{KNOWN_OAdd, BUILTIN_ADD}, {KNOWN_OSub, BUILTIN_SUBTRACT}, {KNOWN_OMul, BUILTIN_MULTIPLY}};
  Kernel *kernel = prover->kernel;
  const Term *parts[3];
  if (!is_call(prover, operand, KNOWN_EBinary, parts)) return number_of(prover, value_of(prover, operand));
  const Term *left = number_in(prover, parts[1]);
  const Term *right = number_in(prover, parts[2]);
  if (is_call(prover, parts[0], KNOWN_ODivide, NULL))
    return term_binary(kernel, BUILTIN_DIVIDE, as_real(kernel, left), as_real(kernel, right));
  for (size_t i = 0; i < ARRAY_LENGTH(OPERATORS); i++)
    if (is_call(prover, parts[0], OPERATORS[i].name, NULL))
      return term_binary(kernel, OPERATORS[i].builtin, in_type_of(kernel, left, right),
                         in_type_of(kernel, right, left));
  return NULL;
}

typedef struct Guess {
  Prover *prover;
  Match *match;
  const Term *outcome;
  bool solves; /* Arithmetic is undone only once the plain arguments have had their say. */
} Guess;

static void guess_operand(const Guess *guess, const Term *operand, const Term *value) {
  Prover *prover = guess->prover;
  Kernel *kernel = prover->kernel;
  const Term *parts[3];
  const Term *pair[2];
  operand = match_fill(guess->match, operand);
  Match before = *guess->match;
  if (!operand->has_unknown ||
      guess_value(prover, guess->match, guess->outcome, value_of(prover, operand), value))
    return;
  *guess->match = before;
  if (is_call(prover, operand, KNOWN_EBinary, parts) && is_call(prover, parts[0], KNOWN_OPair, NULL) &&
      is_call(prover, value, KNOWN_VPair, pair)) {
    guess_operand(guess, parts[1], pair[0]);
    guess_operand(guess, parts[2], pair[1]);
    return;
  }
  const Term *open = guess->solves ? number_in(prover, operand) : NULL;
  const Term *number = in_type_of(kernel, number_of(prover, value), open);
  if (open && number && type_equal(open->type, number->type) &&
      !term_has_variable(kernel, number, guess->outcome))
    isolate_unknown(guess->match, open, number);
}

static bool guess_operands(const Guess *guess, const Term *pattern, const Term *call) {
  Prover *prover = guess->prover;
  const Term *wanted[2];
  const Term *given[2];
  if (!is_call(prover, pattern, KNOWN_EApp, wanted))
    return value_of(prover, call) && term_equal(prover->kernel, pattern, call);
  if (!is_call(prover, call, KNOWN_EApp, given) || !value_of(prover, given[1]) ||
      !guess_operands(guess, wanted[0], given[0]))
    return false;
  guess_operand(guess, wanted[1], value_of(prover, given[1]));
  return true;
}

bool match_operands(Prover *prover, Match *match, const Term *outcome, const Term *pattern,
                    const Term *call) {
  return is_call(prover, pattern, KNOWN_EApp, NULL) &&
         guess_operands(&(Guess){prover, match, outcome, false}, pattern, call) &&
         guess_operands(&(Guess){prover, match, outcome, true}, pattern, call);
}

/* ---- Proving ---- */

static const Theorem *equal_calls(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *left,
                                  const Term *right) {
  Kernel *kernel = prover->kernel;
  const Term *first[2];
  const Term *second[2];
  if (term_equal(kernel, left, right)) return theorem_refl(kernel, left);
  if (!is_call(prover, left, KNOWN_EApp, first) || !is_call(prover, right, KNOWN_EApp, second)) {
    const Theorem *same = prove_same_value(prover->theory, left, right);
    return same ? same : prove_quickly(prover, goal, lemmas, term_binary(kernel, BUILTIN_EQUAL, left, right));
  }
  const Theorem *functions = equal_calls(prover, goal, lemmas, first[0], second[0]);
  return functions ? theorem_congruence(kernel, derive_under(kernel, term_head(left), functions),
                                        equal_calls(prover, goal, lemmas, first[1], second[1]))
                   : NULL;
}

/* A claim about all outcomes, if it is quick to prove; or NULL. */
static const Theorem *prove_at_outcomes(Prover *prover, const Goal *goal, const Term *claim) {
  const Term *outcome = fresh_outcome(prover);
  if (!term_is(claim, BUILTIN_FORALL, &claim)) return prove_quickly(prover, goal, NULL, claim);
  return theorem_generalise(prover->kernel, outcome,
                            prove_at_outcomes(prover, goal, term_apply(prover->kernel, claim, outcome)));
}

/* wp program Φ |- wp next Φ, by opening the name of a program, or by a pure step whose result determines its
 * redex; or NULL. */
static const Theorem *step_back(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Focus *focus) {
  const Term *redex = focus_redex(focus);
  if (redex->kind == TERM_CONSTANT)
    return entails_of_equation(prover, with_redex_converted(prover, focus, convert_unfold(prover, redex)));
  const Theorem *step = step_purely(prover, goal, lemmas, focus, &(Blocker){0});
  if (!step) return NULL;
  const Theorem *back =
      step_in_context(prover, focus, KNOWN_wp_pure_context_back, right_side(step)->argument, step);
  return theorem_mp(prover->kernel, back, prove_at_outcomes(prover, goal, left_side(back)));
}

/* wp program Φ |- wp (the same call of values) Φ, or NULL. */
static const Theorem *run_operands(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *start,
                                   Focus *focus) {
  const Theorem *chain = LEMMA_AT(prover, entails_refl, start);
  for (size_t i = 0; chain && i < OPERAND_STEP_LIMIT; i++) {
    if (!focus_program(prover, goal_aside(prover, goal, theorem_conclusion(chain)), focus)) return NULL;
    if (!has_pending_operand(prover, focus->levels.items[0].expression)) return chain;
    chain = entails_then(prover, chain, step_back(prover, goal, lemmas, focus));
  }
  return NULL;
}

const Theorem *prove_same_call(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *program,
                               const Term *call) {
  Kernel *kernel = prover->kernel;
  const Term *partial = KNOWN_CALL(prover->theory, KNOWN_weakest_pre, program);
  const Term *postcondition = term_fresh_argument(kernel, partial, "Φ");
  Focus focus;
  const Theorem *chain =
      run_operands(prover, goal, lemmas, term_apply(kernel, partial, postcondition), &focus);
  if (!chain) return NULL;
  const Theorem *same =
      equal_calls(prover, goal, lemmas, focus.levels.items[0].expression, at_focus(&focus, call));
  same = convert_program(prover, theorem_abstract(kernel, focus.outcome, same), postcondition);
  return theorem_generalise(kernel, postcondition,
                            entails_then(prover, chain, entails_of_equation(prover, same)));
}
