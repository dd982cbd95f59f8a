/* law.c: the laws of random variables in a model, and their independence. */
#include "eval/search.h"

#include "eval/distribution.h"

bool has_new_location(Search *search, const Value *value) {
  if (!value || !value_has(value, TRAIT_LOCATION | TRAIT_VAGUE)) return false;
  if (value->kind == VALUE_LAMBDA || value->kind == VALUE_THUNK) return true; /* It may have captured one. */
  budget_spend(search->arena->budget, 1);
  if (value->kind == VALUE_LOCATION)
    return (size_t)value->index >= search->location_count && search->trials->allocator == ALLOCATOR_UNKNOWN;
  for (size_t i = 0; i < value->count; i++)
    if (has_new_location(search, value->parts[i])) return true;
  return false;
}

const char *claim_argument_text(Search *search, const Value *claim, size_t index) {
  return value_text(search->interpreter, claim->parts[index], claim_argument_type(claim, index));
}

bool observe(Search *search, Rows rows, const Value *claim, Observed *observed) {
  *observed = (Observed){.claim = claim};
  Weights weights = {0};
  for (size_t i = 0; i < rows.count; i++) {
    const Value *value = row_value(search, &rows.items[i], claim->parts[0]);
    if (value_has(value, TRAIT_VAGUE) || has_new_location(search, value)) return false;
    VECTOR_PUSH(search->arena, &observed->values, value);
    VECTOR_PUSH(search->arena, &weights, (Weighted){value, rows.items[i].mass});
  }
  observed->law = dist_make(search->interpreter, weights);
  return true;
}

static const char *name_of(Search *search, const Observed *observed) {
  const char *text = claim_argument_text(search, observed->claim, 0);
  return strpbrk(text, " !") ? text_format(search->arena, "`%s`", text) : text;
}

static const char *shown(Search *search, const Observed *observed, const Value *value) {
  return value_text(search->interpreter, value, type_range(claim_argument_type(observed->claim, 0)));
}

static const char *contrast(Search *search, const Number *found, const Number *expected) {
  return text_format(search->arena, "with probability %s, not %s", mass_text(search->arena, found),
                     mass_text(search->arena, expected));
}

/* Both sum to 1, so if they differ, they do at a value that occurs. */
const char *law_violation(Search *search, const Observed *observed, const Value *expected) {
  search->has_compared_law = true;
  for (size_t i = 0; observed->law != expected && i < dist_size(observed->law); i++) {
    Weighted found = dist_entry(observed->law, i);
    const Number *mass = dist_mass(search->interpreter, expected, found.value);
    if (!number_equal(found.mass, mass))
      return text_format(search->arena, "%s is %s %s", name_of(search, observed),
                         shown(search, observed, found.value), contrast(search, found.mass, mass));
  }
  return NULL;
}

const char *support_violation(Search *search, const Observed *observed) {
  return text_format(search->arena, "%s is %s, which its law excludes", name_of(search, observed),
                     shown(search, observed, observed->values.items[0]));
}

/* ---- Independence ---- */

const char *list_separator(size_t index, size_t count) {
  if (index == 0) return "";
  return index + 1 < count ? ", " : " and ";
}

static const char *explain_dependence(Search *search, Observations group, Weighted joint,
                                      const Number *product) {
  TextBuilder names = {.arena = search->arena};
  TextBuilder event = {.arena = search->arena};
  bool are_alike = true;
  for (size_t i = 0; i < group.count; i++) {
    const char *name = name_of(search, &group.items[i]);
    const char *before = list_separator(i, group.count);
    text_append_format(&names, "%s%s", before, name);
    text_append_format(&event, "%s%s is %s", before, name,
                       shown(search, &group.items[i], joint.value->parts[i]));
    are_alike &= joint.value->parts[i] == joint.value->parts[0];
  }
  if (are_alike) {
    event.length = 0;
    text_append_format(&event, "%s are %s", group.count == 2 ? "both" : "all",
                       shown(search, group.items, joint.value->parts[0]));
  }
  return text_format(search->arena, "%s are not independent: %s %s", text_built(&names), text_built(&event),
                     contrast(search, joint.mass, product));
}

/* If the tuples that occur have the product of their masses, those products sum to 1, and none is missing. */
static const char *group_violation(Search *search, Rows rows, Observations group) {
  Interpreter *interpreter = search->interpreter;
  const Value **tuple = ARENA_ARRAY(search->arena, const Value *, group.count);
  Weights weights = {0};
  for (size_t i = 0; i < rows.count; i++) {
    for (size_t j = 0; j < group.count; j++) tuple[j] = group.items[j].values.items[i];
    const Value *record = value_make(&interpreter->store, VALUE_RECORD, 0, NULL, group.count, tuple);
    VECTOR_PUSH(search->arena, &weights, (Weighted){record, rows.items[i].mass});
  }
  const Value *law = dist_make(interpreter, weights);
  for (size_t i = 0; i < dist_size(law); i++) {
    Weighted joint = dist_entry(law, i);
    const Number *product = number_from_long(search->arena, 1);
    for (size_t j = 0; j < group.count; j++)
      product = number_multiply(search->arena, product,
                                dist_mass(interpreter, group.items[j].law, joint.value->parts[j]));
    if (!number_equal(joint.mass, product)) return explain_dependence(search, group, joint, product);
  }
  return NULL;
}

/* Names a pair if one is to blame. */
const char *dependence_violation(Search *search, Rows rows, Observations observations) {
  const char *whole = observations.count > 1 ? group_violation(search, rows, observations) : NULL;
  for (size_t i = 0; whole && i < observations.count; i++) {
    for (size_t j = i + 1; j < observations.count; j++) {
      Observed pair[] = {observations.items[i], observations.items[j]};
      const char *reason = group_violation(search, rows, (Observations){pair, 2, 2});
      if (reason) return reason;
    }
  }
  return whole;
}
