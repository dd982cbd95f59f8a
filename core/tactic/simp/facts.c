/* facts.c: which `@fact` theorems bear on a goal. */
#include "tactic/goal/trace.h"
#include "tactic/simp/simplifier.h"

static void add_constants(Prover *prover, Map *mentioned, const Term *term) {
  Constants constants = constants_of(prover, term);
  for (size_t i = 0; i < constants.count; i++) map_add(prover->arena, mentioned, constants.items[i], 0);
}

/* On the statement as it stands, since most facts are never opened. */
static bool is_cued(Prover *prover, const Map *mentioned, const Term *statement) {
  Builtin builtin = builtin_of(statement);
  if (builtin == BUILTIN_FORALL && statement->argument->kind == TERM_LAMBDA)
    return is_cued(prover, mentioned, statement->argument->body);
  if (builtin == BUILTIN_IMPLIES && !is_cued(prover, mentioned, right_operand(statement))) return false;
  Constants constants = constants_of(
      prover, builtin == BUILTIN_IMPLIES || builtin == BUILTIN_EQUAL ? left_operand(statement) : statement);
  for (size_t i = 0; i < constants.count; i++)
    if (constant_definition(constants.items[i])->kind == CONSTANT_DEFINED &&
        !map_get(mentioned, constants.items[i], 0))
      return false;
  return true;
}

Entities relevant_facts(Prover *prover, const Goal *goal) {
  Entities facts = {0};
  Map mentioned = {0};
  Entities hints = prover_hints(prover, "fact", builtin_constant(prover->kernel, BUILTIN_TRUE));
  add_constants(prover, &mentioned, goal->claim);
  for (size_t i = 0; i < goal->facts.count; i++)
    add_constants(prover, &mentioned, goal->facts.items[i]->term);
  for (size_t i = 0; i < hints.count; i++) {
    const Term *statement = entity_statement(hints.items[i]);
    if (statement && is_cued(prover, &mentioned, statement))
      VECTOR_PUSH(prover->arena, &facts, hints.items[i]);
  }
  return facts;
}

Goal *note_consequences(Prover *prover, Goal *goal, const Theorem *hypothesis) {
  Kernel *kernel = prover->kernel;
  Entities facts = relevant_facts(prover, goal);
  for (size_t i = 0; i < facts.count; i++) {
    Rules rules = rules_of_entity(prover, facts.items[i]);
    for (size_t j = 0; j < rules.count; j++) {
      const Rule *rule = rules.items[j];
      if (rule->premises.count != 1 || !could_match(rule->premises.items[0], theorem_conclusion(hypothesis)))
        continue;
      const Theorem *consequence = rule_from(kernel, rule, THEOREMS(hypothesis));
      if (!is_determined(consequence)) continue;
      trace_lemma(prover, shown_name(prover, facts.items[i]));
      goal = goal_note(prover, goal, NULL, consequence);
    }
  }
  return goal;
}
