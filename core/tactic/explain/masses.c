/* masses.c: a distribution as a table, or else as the library's formula for its masses. */
#include "tactic/explain/explainer.h"

#include "elab/print/print.h"

#include "elab/known/hint.h"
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

/* Whether the statement ends in `pmf (head x y …) v = …`, with variables alone for arguments. */
static bool gives_all_masses(Prover *prover, const Term *statement, const Constant *head) {
  const Term *parts[2];
  if (!term_is(conclusion_shape(statement), BUILTIN_EQUAL, parts) ||
      !is_call(prover, parts[0], KNOWN_pmf, parts) || head_constant(parts[0]) != head ||
      parts[1]->kind != TERM_BOUND)
    return false;
  while (parts[0]->kind == TERM_APPLY && parts[0]->argument->kind == TERM_BOUND)
    parts[0] = parts[0]->function;
  return parts[0]->kind == TERM_CONSTANT;
}

/* By the first theorem of that form. */
static MassFormula formula_by_lemma(Prover *prover, const Term *distribution) {
  const Constant *head = head_constant(distribution);
  Scope *scope = prover->theory->scope;
  Entities all = head ? scope->hints(scope, prover->arena, EVERY_THEOREM_KEY) : (Entities){0};
  const Entity *lemma = NULL;
  for (size_t i = 0; !lemma && i < all.count; i++)
    if (gives_all_masses(prover, entity_statement(all.items[i]), head) &&
        is_library_entity(prover, all.items[i]))
      lemma = all.items[i];
  const Rule *rule = rule_of_entity(prover, lemma);
  const Term *sides[2];
  const Term *arguments[2];
  Match match = {.kernel = prover->kernel};
  if (!lemma || !rule || !term_is(rule->conclusion, BUILTIN_EQUAL, sides) ||
      !is_call(prover, sides[0], KNOWN_pmf, arguments) || !match_term(&match, arguments[0], distribution))
    return (MassFormula){0};
  for (size_t i = 0; i < rule->unknowns.count; i++) {
    const Term *unknown = rule->unknowns.items[i];
    if (!match_value(&match, unknown))
      match_term(&match, unknown, stand_in(prover, match_fill(&match, unknown), distribution));
  }
  MassFormula formula = {lemma->name, match_fill(&match, arguments[1]), match_fill(&match, sides[1]), {0}};
  for (size_t i = 0; i < rule->premises.count; i++)
    VECTOR_PUSH(prover->arena, &formula.premises, match_fill(&match, rule->premises.items[i]));
  return formula;
}

MassFormula mass_formula(Prover *prover, const Term *distribution) {
  for (size_t i = 0; i < UNFOLDING_LIMIT; i++) {
    MassFormula formula = formula_by_lemma(prover, distribution);
    const Constant *head = head_constant(distribution);
    if (formula.lemma || !head || head->kind != CONSTANT_DEFINED) return formula;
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
  bool is_cut_short = masses.limit && text_equal(masses.limit, budget_explain(BUDGET_OUT_OF_WORK));
  if (is_cut_short) masses.limit = "too long for a hover; #eval goes further";
  note_prose(explainer, "`%s` returns:", short_text(explainer, shown ? shown : program));
  note_table(explainer, &masses);
}
