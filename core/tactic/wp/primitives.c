#include "tactic/wp/primitives.h"

#include "elab/known/data.h"
#include "elab/known/hint.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/formula.h"
#include "tactic/separation/frame_plan.h"

static size_t operand_count(Prover *prover, const Term *call) {
  size_t count = 0;
  for (const Term *parts[2]; is_call(prover, call, KNOWN_EApp, parts); call = parts[0]) count++;
  return count;
}

/* As primitive_pattern, but the redex may still lack some of its operands. */
static const Term *callee_pattern(Prover *prover, const Lemmas *lemmas, const Focus *focus) {
  const Term *redex = focus_redex(focus).expression;
  const Constant *callee = operand_count(prover, redex) ? hint_program_head(prover->theory, redex) : NULL;
  Entities triples = callee && !lists_definition(lemmas, callee)
                         ? prover_hints(prover, "specification", callee)
                         : (Entities){0};
  if (triples.count == 0 || !is_library_entity(prover, triples.items[0])) return NULL;
  const Term *program = left_operand(rule_of_entity(prover, triples.items[0])->conclusion->argument);
  const Term *pattern = term_apply(prover->kernel, program, focus->outcome);
  /* Triples are filed by name, and the callee may be a user's own program of that name. */
  return hint_program_head(prover->theory, pattern) == callee ? pattern : NULL;
}

void focus_primitive(Prover *prover, const Lemmas *lemmas, Focus *focus) {
  size_t count = operand_count(prover, callee_pattern(prover, lemmas, focus));
  if (count && call_level(prover, focus) + count <= focus->levels.count) focus->levels.count -= count - 1;
}

const Term *primitive_pattern(Prover *prover, const Lemmas *lemmas, const Focus *focus) {
  const Term *pattern = callee_pattern(prover, lemmas, focus);
  return operand_count(prover, pattern) == operand_count(prover, focus_redex(focus).expression) ? pattern
                                                                                                : NULL;
}

const Theorem *with_whole_operand(Prover *prover, const Goal *goal, const Focus *focus, const Term *pattern,
                                  Blocker *blocker) {
  Kernel *kernel = prover->kernel;
  const Term *redex = focus_redex(focus).expression;
  *blocker = (Blocker){.kind = BLOCKED_UNKNOWN};
  for (const Term *call = redex; operand_count(prover, call);
       call = left_operand(call), pattern = left_operand(pattern)) {
    const Term *value = value_of(prover, call->argument);
    const Term *number = NULL;
    if (!is_call(prover, value_of(prover, pattern->argument), KNOWN_VInt, NULL)) continue;
    if (is_of_another_kind(prover, value, KNOWN_VNum)) blocker->kind = BLOCKED_STUCK;
    if (!is_call(prover, value, KNOWN_VNum, &number)) continue;
    const Term *whole = term_unary(kernel, BUILTIN_FLOOR, number);
    const Term *same =
        term_binary(kernel, BUILTIN_EQUAL, value, KNOWN_CALL(prover->theory, KNOWN_VInt, whole));
    const Theorem *equation = prove_quickly(prover, goal, NULL, same);
    if (equation) return convert_occurrences(kernel, equation, redex);
    *blocker = blocked_at_primitive(
        prover, goal, focus,
        term_binary(kernel, BUILTIN_EQUAL, number, term_unary(kernel, BUILTIN_TO_REAL, whole)));
  }
  return NULL;
}

Blocker blocked_at_primitive(Prover *prover, const Goal *goal, const Focus *focus, const Term *needed) {
  Kernel *kernel = prover->kernel;
  const Term *event = NULL;
  if (is_call(prover, needed, KNOWN_surely, &event)) needed = term_apply(kernel, event, focus->outcome);
  if (!is_assertion(prover, needed)) {
    bool is_false = prove_quickly(prover, goal, NULL, negation(kernel, needed)) != NULL;
    return (Blocker){.kind = is_false ? BLOCKED_STUCK : BLOCKED_SIDE_CONDITION,
                     .subject = term_lambda(kernel, focus->outcome, needed)};
  }
  const Term *array = frame_subject(prover, needed);
  const Term *value = term_apply(kernel, array, focus->outcome);
  bool is_other = is_of_another_kind(prover, value, KNOWN_VPair) ||
                  is_call(prover, value, KNOWN_VPair, NULL) ||
                  is_coercion(prover->theory, head_constant(value));
  return is_other ? (Blocker){.kind = BLOCKED_STUCK}
                  : (Blocker){.kind = array ? BLOCKED_NO_CELL : BLOCKED_UNKNOWN, .subject = array};
}
