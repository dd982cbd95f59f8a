/* integer.c: a number that nothing decides is an `int`, even where a fraction is meant. */
#include "elab/lint/linter.h"

static bool names_a_fraction(const char *name) {
  static const char *const NAMES[] = {"bias", "eps", "epsilon", "ε", "prob", "probability"};
  for (size_t i = 0; i < ARRAY_LENGTH(NAMES); i++)
    if (text_equal(NAMES[i], name)) return true;
  return false;
}

/* `0 <= x` or `x <= 1`, with these very numerals: `i < 2` leaves an `int` two values too. */
typedef struct Bound {
  const Term *variable;
  long value; /* Also its place in the comparison. */
  bool is_strict;
} Bound;

static bool has_bound(Linter *linter, const Term *term, Bound bound) {
  const Term *parts[2];
  long value = 0;
  budget_spend(linter->arena->budget, 1);
  if (term->kind == TERM_LAMBDA) return has_bound(linter, term->body, bound);
  if (term_is(term, BUILTIN_AND, parts) || known_is_call(linter->theory, term, KNOWN_sep, 2, parts))
    return has_bound(linter, parts[0], bound) || has_bound(linter, parts[1], bound);
  if (known_is_call(linter->theory, term, KNOWN_pure, 1, parts) ||
      known_is_call(linter->theory, term, KNOWN_surely, 1, parts))
    return has_bound(linter, parts[0], bound);
  if (!term_is(term, BUILTIN_LESS, parts) && (bound.is_strict || !term_is(term, BUILTIN_AT_MOST, parts)))
    return false;
  const Term *subject = term_head(parts[1 - bound.value]);
  return parts[bound.value]->kind == TERM_NUMERAL && number_to_long(parts[bound.value]->number, &value) &&
         value == bound.value && subject->kind == TERM_VARIABLE &&
         term_equal(linter->kernel, subject, bound.variable);
}

static bool lies_in_unit_interval(Linter *linter, const Guard *guards, const Term *variable, bool is_strict) {
  bool has_low = false;
  bool has_high = false;
  for (; guards; guards = guards->outer) {
    has_low |= guards->holds && has_bound(linter, guards->term, (Bound){variable, 0, is_strict});
    has_high |= guards->holds && has_bound(linter, guards->term, (Bound){variable, 1, is_strict});
  }
  return has_low && has_high;
}

static void warn(Linter *linter, const Variable *variable, const char *reason) {
  const char *prefix = type_range(variable->term->type) ? "rv " : "";
  const char *message = text_format(
      linter->arena,
      "`%s` was taken for an integer, %s; write `(%s : %sreal)`, or `(%s : %sint)` if that is meant",
      variable->name, reason, variable->name, prefix, variable->name, prefix);
  linter_warn(linter, (Slip){"integer-variable", message, 0, FIX_REAL}, variable->span);
}

void lint_integer(Linter *linter, const Guard *guards, Variable *variable) {
  if (!variable->term || variable->binder == BINDS_RESULT) return;
  if (lies_in_unit_interval(linter, guards, variable->term, false))
    warn(linter, variable, "so it lies nowhere between 0 and 1");
  else if (names_a_fraction(variable->name))
    warn(linter, variable, "since none of its uses asks for a fraction");
}

/* A postcondition is `fun V => exists names. sure(V = pattern) ** Q`. */
void lint_integer_result(Linter *linter, const PreTerm *wp) {
  const PreTerm *first = wp->parts[1]->parts[0];
  const PreTerm *body = first;
  size_t count = 0;
  for (; body->kind == PRE_CALL && body->count == 1 && body->parts[0]->kind == PRE_LAMBDA; count++)
    body = body->parts[0]->parts[0];
  const Guard claim = {body->result, true, NULL};
  for (const PreTerm *binder = first; binder != body; binder = binder->parts[0]->parts[0]) {
    const Variable *variable = binder->parts[0]->variable;
    if (!variable->term || !variable_is_default_integer(variable)) continue;
    if (count == 1 && may_return_fraction(linter, wp->parts[0]->parts[0]->result))
      warn(linter, variable, "but the program may return a fraction");
    else if (lies_in_unit_interval(linter, &claim, variable->term, true))
      warn(linter, variable, "so it lies nowhere between 0 and 1");
  }
}
