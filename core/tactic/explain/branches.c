/* branches.c: a conditioning, branch by branch. */
#include "elab/known/tuple_name.h"
#include "tactic/explain/explainer.h"

/* More branches than this are a table of weights, and one account of them all. */
enum { BRANCH_LIMIT = 6 };

typedef struct Fork {
  const Term *value, *distribution; /* `value` is a variable, or a tuple of them. */
  Lines held;                       /* What holds in the branch for it. */
} Fork;

/* If the binder was a tuple, a tuple of variables with its names. */
static const Term *as_written(Prover *prover, const Term *value) {
  const char *names[2];
  if (value->kind != TERM_VARIABLE || !known_type_is(prover->theory, value->type, KNOWN_TYPE_pair) ||
      !tuple_name_split(prover->arena, value->name, names))
    return value;
  const Term *parts[2];
  for (size_t i = 0; i < 2; i++)
    parts[i] = as_written(prover, term_variable(prover->kernel, names[i], value->type->arguments[i]));
  return known_call(prover->theory, KNOWN_Pair, 2, parts);
}

static bool depends_on(Prover *prover, const Term *term, const Term *pattern) {
  const Term *parts[2];
  if (is_call(prover, pattern, KNOWN_Pair, parts))
    return depends_on(prover, term, parts[0]) || depends_on(prover, term, parts[1]);
  return pattern->kind == TERM_VARIABLE && term_has_variable(prover->kernel, term, pattern);
}

/* `term`, with the parts of `value` for the variables of `pattern`. */
static const Term *instance(Prover *prover, const Term *term, const Term *pattern, const Term *value) {
  const Term *patterns[2];
  const Term *values[2];
  if (pattern->kind == TERM_VARIABLE)
    return term_apply(prover->kernel, term_lambda(prover->kernel, pattern, term), value);
  if (!is_call(prover, pattern, KNOWN_Pair, patterns) || !is_call(prover, value, KNOWN_Pair, values))
    return term;
  return instance(prover, instance(prover, term, patterns[0], values[0]), patterns[1], values[1]);
}

static Lines held_at(Prover *prover, const Fork *fork, const Term *value) {
  Lines lines = {0};
  for (size_t i = 0; i < fork->held.count; i++) {
    Line line = fork->held.items[i];
    line.term = reduced(prover, instance(prover, line.term, fork->value, value));
    VECTOR_PUSH(prover->arena, &lines, line);
  }
  return lines;
}

static void note_branch(Explainer *explainer, const Fork *fork, const Term *value, const char *weight) {
  Prover *prover = explainer->prover;
  const char *heading =
      text_format(prover->arena,
                  "`%s = %s`, with probability %s:", short_text(explainer, as_written(prover, fork->value)),
                  short_text(explainer, value), weight);
  note_lines(explainer, heading, held_at(prover, fork, value));
}

static bool note_closed_branches(Explainer *explainer, const Fork *fork) {
  Prover *prover = explainer->prover;
  Masses masses = closed_masses(prover, fork->distribution).outcomes;
  if (masses.count == 0 || masses.count > BRANCH_LIMIT) return false;
  Terms values = distribution_support(prover->theory, fork->distribution, EXPLAIN_SHARE);
  for (size_t i = 0; i < values.count; i++)
    note_branch(explainer, fork, values.items[i], mass_text(prover->arena, masses.items[i].mass));
  return values.count > 0;
}

static bool note_two_branches(Explainer *explainer, const Fork *fork) {
  Prover *prover = explainer->prover;
  if (!type_is(fork->value->type, TYPE_BOOL)) return false;
  MassFormula formula = mass_formula(prover, fork->distribution);
  const Term *mass_of = term_lambda(prover->kernel, formula.value, formula.mass);
  for (size_t i = 0; mass_of && i < 2; i++) {
    const Term *value = term_bool(prover->kernel, i == 0);
    const char *weight = short_text(explainer, reduced(prover, term_apply(prover->kernel, mass_of, value)));
    note_branch(explainer, fork, value, text_format(prover->arena, "`%s`", weight));
  }
  if (mass_of) note_prose(explainer, "The weights are by %s.", formula_source(explainer, &formula));
  return mass_of != NULL;
}

static void note_fork(Explainer *explainer, const Term *variable, const Fork *fork) {
  Prover *prover = explainer->prover;
  const char *law = short_text(explainer, fork->distribution);
  const Term *value = as_written(prover, fork->value);
  if (variable)
    note_prose(explainer, "Conditions on `%s ~ %s`, with the value `%s`.", short_operand(explainer, variable),
               law, short_text(explainer, value));
  else
    note_prose(explainer, "Conditions on some variable with the law `%s` and the value `%s`.", law,
               short_text(explainer, value));
  bool varies = false;
  for (size_t i = 0; i < fork->held.count; i++)
    varies |= depends_on(prover, fork->held.items[i].term, fork->value);
  if (varies && (note_closed_branches(explainer, fork) || note_two_branches(explainer, fork))) return;
  note_distribution(explainer, fork->distribution);
  note_lines(explainer, "In each branch:", varies ? held_at(prover, fork, value) : fork->held);
}

void note_conditioning(Explainer *explainer, const Term *assertion) {
  Prover *prover = explainer->prover;
  Branch branch;
  const Term *variable = NULL;
  if (is_call(prover, assertion, KNOWN_mix, NULL)) assertion = right_side(convert_unfold(prover, assertion));
  if (!open_branch(prover, assertion, &branch)) return;
  branch_link(prover, &branch, &variable);
  note_fork(explainer, variable,
            &(Fork){branch.value, branch.distribution, {&(Line){NULL, branch.body}, 1, 1}});
}

/* Of the entry's hypotheses, without the one that is conditioned on. */
static Lines lines_on_side(Prover *prover, const Entry *entry, bool is_inside) {
  Lines lines = {0};
  Sequent sequent;
  for (size_t i = sequent_of(prover, entry->goal, &sequent) ? sequent.hypotheses.count : 0; i > 1; i--)
    if ((entry->sides[i - 1] != SIDE_RIGHT) == is_inside)
      VECTOR_PUSH(prover->arena, &lines,
                  (Line){entry->goal->labels.items[i - 1].name, sequent.hypotheses.items[i - 1]});
  return lines;
}

void note_entry(Explainer *explainer, const Goal *branch) {
  Prover *prover = explainer->prover;
  const Conditioned *conditioned = branch->conditioned;
  Fork fork = {conditioned->value, conditioned->distribution, {0}};
  Lines hypotheses = hypothesis_lines(prover, branch);
  for (size_t i = 0; i < hypotheses.count; i++)
    if (depends_on(prover, hypotheses.items[i].term, conditioned->value))
      VECTOR_PUSH(prover->arena, &fork.held, hypotheses.items[i]);
  note_fork(explainer, conditioned->variable, &fork);
  note_lines(explainer, "Went inside:", lines_on_side(prover, conditioned->entry, true));
  note_lines(explainer,
             conditioned->entry->is_selected
                 ? "Stayed outside, since `with` does not list them:"
                 : "Stayed outside, since they are not known to be frameable (a `wp` or a wand never is):",
             lines_on_side(prover, conditioned->entry, false));
}
