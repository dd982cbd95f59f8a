#include "tactic/mode/operands.h"

#include "tactic/automation/automation.h"
#include "tactic/mode/arguments.h"

static bool is_operator(Prover *prover, const Term *expression) {
  return is_call(prover, expression, KNOWN_EBinary, NULL) || is_call(prover, expression, KNOWN_EUnary, NULL);
}

bool has_pending_operand(Prover *prover, const Term *call) {
  const Term *parts[2];
  return is_call(prover, call, KNOWN_EApp, parts) &&
         (is_operator(prover, parts[1]) || has_pending_operand(prover, parts[0]));
}

/* ---- Guessing ---- */

static const Term *number_of(Prover *prover, const Term *value) {
  const Term *number = NULL;
  return is_call(prover, value, KNOWN_VInt, &number) || is_call(prover, value, KNOWN_VNum, &number) ? number
                                                                                                    : NULL;
}

static const Term *in_type_of(Kernel *kernel, const Term *number, const Term *other) {
  return number && other && type_is(number->type, TYPE_INT) && type_is(other->type, TYPE_REAL)
             ? term_unary(kernel, BUILTIN_TO_REAL, number)
             : number;
}

/* The number that sums and products of numbers come to, or NULL. */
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
  if (!operand->has_unknown ||
      match_term(guess->match, term_lambda(kernel, guess->outcome, value_of(prover, operand)),
                 term_lambda(kernel, guess->outcome, value)))
    return;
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
  if (!is_call(prover, left, KNOWN_EApp, first) || !is_call(prover, right, KNOWN_EApp, second))
    return prove_quickly(prover, goal, lemmas, term_binary(kernel, BUILTIN_EQUAL, left, right));
  const Theorem *functions = equal_calls(prover, goal, lemmas, first[0], second[0]);
  return functions ? theorem_congruence(kernel, derive_under(kernel, term_head(left), functions),
                                        equal_calls(prover, goal, lemmas, first[1], second[1]))
                   : NULL;
}

/* wp program Φ |- wp next Φ, for the operator that runs next, if its operands are fixed; or NULL. */
static const Theorem *run_operator(Prover *prover, const Goal *goal, const Lemmas *lemmas,
                                   const Focus *focus) {
  Kernel *kernel = prover->kernel;
  Level redex = focus_redex(focus);
  if (term_has_variable(kernel, redex.expression, focus->outcome)) return NULL;
  const Theorem *step = step_purely(prover, goal, lemmas, focus, &(Halt){0});
  if (!step) return NULL;
  const Theorem *lemma = LEMMA_AT(prover, wp_pure_context_back, theorem_conclusion(redex.context)->argument,
                                  redex.expression, right_side(step)->argument, focus->postcondition);
  return derive_mp(kernel, lemma, THEOREMS(redex.context, step));
}

const Theorem *prove_same_call(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *program,
                               const Term *call) {
  Kernel *kernel = prover->kernel;
  const Term *partial = KNOWN_CALL(prover->theory, KNOWN_weakest_pre, program);
  const Term *postcondition = term_fresh_argument(kernel, partial, "Φ");
  const Theorem *chain = LEMMA_AT(prover, entails_refl, term_apply(kernel, partial, postcondition));
  Focus focus;
  while (chain && focus_program(prover, goal_aside(prover, goal, theorem_conclusion(chain)), &focus)) {
    if (is_operator(prover, focus_redex(&focus).expression)) {
      chain = entails_then(prover, chain, run_operator(prover, goal, lemmas, &focus));
      continue;
    }
    const Theorem *same = equal_calls(prover, goal, lemmas, focus.levels.items[0].expression,
                                      term_apply(kernel, call, focus.outcome));
    if (!same) return NULL;
    same = derive_under(kernel, partial->function, theorem_abstract(kernel, focus.outcome, same));
    return theorem_generalise(
        kernel, postcondition,
        entails_then(prover, chain,
                     entails_of_equation(prover, derive_applied(kernel, same, postcondition))));
  }
  return NULL;
}
