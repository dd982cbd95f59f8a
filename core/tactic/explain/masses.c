/* masses.c: a distribution as a table, or else as the library's formula for its masses. */
#include "tactic/explain/explainer.h"

#include "elab/known/hint.h"
#include "elab/print/print.h"
#include "tactic/goal/rewrite.h"

#include <ctype.h>

enum { ROW_LIMIT = 12, UNFOLDING_LIMIT = 8, REPEATED_BYTES = 40 };

/* ---- Formulas ---- */

/* A variable for `unknown`, under a name that `distribution` does not use. */
static const Term *stand_in(Prover *prover, const Term *unknown, const Term *distribution) {
  Terms used = {0};
  const char *name = unknown->name;
  term_collect_variables(prover->kernel, distribution, &used);
  for (size_t i = 0; i < used.count; i++)
    if (text_equal(used.items[i]->name, name)) {
      name = text_format(prover->arena, "%s'", name);
      i = SIZE_MAX;
    }
  return term_variable(prover->kernel, name, unknown->type);
}

/* Whether the term is `head` applied to variables. */
static bool is_general(const Term *term, const Constant *head) {
  while (term->kind == TERM_APPLY && term->argument->kind == TERM_BOUND) term = term->function;
  return term->kind == TERM_CONSTANT && term->constant == head;
}

/* Whether the statement ends in `pmf (head x y …) v = …`, for a variable or a pair of them. */
static bool gives_all_masses(Prover *prover, const Term *statement, const Constant *head) {
  const Term *parts[2];
  return term_is(conclusion_shape(statement), BUILTIN_EQUAL, parts) &&
         is_call(prover, parts[0], KNOWN_pmf, parts) && is_general(parts[0], head) &&
         (parts[1]->kind == TERM_BOUND || is_general(parts[1], known_constant(prover->theory, KNOWN_Pair)));
}

static MassFormula instance_of(Prover *prover, const Entity *lemma, const Term *distribution) {
  const Rule *rule = rule_of_entity(prover, lemma);
  const Term *mass = left_operand(rule->conclusion);
  Match match = {.kernel = prover->kernel};
  if (!match_term(&match, left_operand(mass), distribution)) return (MassFormula){0};
  for (size_t i = 0; i < rule->unknowns.count; i++) {
    const Term *unknown = rule->unknowns.items[i];
    if (!match_value(&match, unknown))
      match_term(&match, unknown, stand_in(prover, match_fill(&match, unknown), distribution));
  }
  MassFormula formula = {
      lemma->name, match_fill(&match, mass->argument), match_fill(&match, rule->conclusion->argument), {0}};
  for (size_t i = 0; i < rule->premises.count; i++)
    VECTOR_PUSH(prover->arena, &formula.premises, match_fill(&match, rule->premises.items[i]));
  return formula;
}

/* By the library's first theorem of that form, unfolding the distribution until there is one. */
MassFormula mass_formula(Prover *prover, const Term *distribution) {
  Entities all = prover->theory->scope->hints(prover->theory->scope, prover->arena, EVERY_THEOREM_KEY);
  for (size_t unfoldings = 0; unfoldings < UNFOLDING_LIMIT && head_constant(distribution); unfoldings++) {
    for (size_t i = 0; i < all.count; i++)
      if (gives_all_masses(prover, entity_statement(all.items[i]), head_constant(distribution)) &&
          is_library_entity(prover, all.items[i]))
        return instance_of(prover, all.items[i], distribution);
    if (head_constant(distribution)->kind != CONSTANT_DEFINED) break;
    distribution = right_side(convert_unfold(prover, distribution));
  }
  return (MassFormula){0};
}

const char *formula_source(Explainer *explainer, const MassFormula *formula) {
  TextBuilder text = {.arena = explainer->prover->arena};
  text_append_format(&text, "`%s`", formula->lemma);
  for (size_t i = 0; i < formula->premises.count; i++)
    text_append_format(&text, "%s `%s`", i ? " and" : ", if",
                       short_text(explainer, formula->premises.items[i]));
  return text_built(&text);
}

static void note_formula(Explainer *explainer, const Term *distribution) {
  Prover *prover = explainer->prover;
  MassFormula formula = mass_formula(prover, distribution);
  if (strlen(short_text(explainer, distribution)) > REPEATED_BYTES)
    distribution = term_variable(prover->kernel, "_", distribution->type);
  const Term *equation =
      term_binary(prover->kernel, BUILTIN_EQUAL,
                  KNOWN_CALL(prover->theory, KNOWN_pmf, distribution, formula.value), formula.mass);
  for (size_t i = 0; i < formula.premises.count; i++)
    if (term_is(reduced(prover, formula.premises.items[i]), BUILTIN_FALSE, NULL)) return;
  if (!equation) return;
  note_prose(explainer, "Its masses, by %s:", formula_source(explainer, &formula));
  note_block(explainer, NOTE_CODE, print_term(prover->theory, equation, EXPLAIN_WIDTH));
}

/* ---- Tables ---- */

static void note_mean(Explainer *explainer, const Number *mean) {
  Arena *arena = explainer->prover->arena;
  const char *sign = number_sign(mean) < 0 ? "-" : "";
  const Number *size = *sign ? number_negate(arena, mean) : mean;
  const char *text = mass_text(arena, size);
  if (!isdigit((unsigned char)*text))
    note_prose(explainer, "The mean is about %s%s.", sign, strchr(text, ' ') + 1);
  else if (number_is_whole(size))
    note_prose(explainer, "The mean is %s%s.", sign, text);
  else
    note_prose(explainer, "The mean is %s%s (%s%.4g).", sign, text, sign, mass_weight(size));
}

static void note_table(Explainer *explainer, const Distribution *masses) {
  Arena *arena = explainer->prover->arena;
  note_block(explainer, NOTE_TABLE, distribution_table(arena, masses, ROW_LIMIT));
  const Number *mean = distribution_mean(arena, masses);
  if (mean && masses->outcomes.count > 1) note_mean(explainer, mean);
}

Distribution closed_masses(Prover *prover, const Term *distribution) {
  if (distribution->newest != 0) return (Distribution){.problem = "it has a variable"};
  return distribution_of_term(prover->theory, distribution, EXPLAIN_SHARE);
}

void note_distribution(Explainer *explainer, const Term *distribution) {
  Distribution masses = closed_masses(explainer->prover, distribution);
  if (!masses.problem) {
    note_table(explainer, &masses);
    return;
  }
  if (distribution->newest == 0) note_prose(explainer, "There is no table: %s.", masses.problem);
  note_formula(explainer, distribution);
}

void note_program(Explainer *explainer, const Term *program) {
  Prover *prover = explainer->prover;
  Distribution masses = distribution_of_program(prover->theory, program, EXPLAIN_SHARE);
  if (masses.problem) {
    note_prose(explainer, "There is no table: %s.", masses.problem);
    return;
  }
  const Term *outcome = fresh_outcome(prover);
  const Term *shown = term_lambda(prover->kernel, outcome, program);
  if (masses.is_out_of_work) masses.limit = "too long for a hover; #eval goes further";
  note_prose(explainer, "`%s` returns:", short_text(explainer, shown ? shown : program));
  note_table(explainer, &masses);
}
