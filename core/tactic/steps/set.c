/* set.c: naming a term, and generalising over it.
 *   set x : T := t with h at H |- */
#include "tactic/separation/context.h"
#include "tactic/steps/step.h"

typedef VECTOR(Place) Places;

typedef struct Abbreviation {
  Prover *prover;
  const Theorem *equation; /* t = x */
  Terms bound;             /* The variables of the binders around the term at hand. */
} Abbreviation;

/* A random variable such as `X + Y` stands in a random position as its value at the outcome. */
static const Theorem *abbreviate_here(void *context, const Term *term) {
  const Abbreviation *abbreviation = context;
  Kernel *kernel = abbreviation->prover->kernel;
  const Term *value = left_side(abbreviation->equation);
  if (term_equal(kernel, value, term)) return abbreviation->equation;
  for (size_t i = 0; is_random(abbreviation->prover, value->type) && i < abbreviation->bound.count; i++) {
    const Term *outcome = abbreviation->bound.items[i];
    if (type_equal(outcome->type, type_domain(value->type)) && term_has_variable(kernel, term, outcome) &&
        term_equal(kernel, term_apply(kernel, value, outcome), term))
      return derive_applied(kernel, abbreviation->equation, outcome);
  }
  return NULL;
}

/* NULL if the term does not occur there. */
static Goal *abbreviate(Prover *prover, Goal *goal, Place place, const Theorem *equation) {
  Abbreviation abbreviation = {prover, equation, {0}};
  const Theorem *change = convert_outermost(prover->kernel, place_term(prover, goal, place), abbreviate_here,
                                            &abbreviation, &abbreviation.bound);
  return change ? place_convert(prover, goal, place, change) : NULL;
}

typedef struct Instance {
  Match match;
  const Term *pattern;
  Terms bound;
  bool is_found;
} Instance;

static const Theorem *find_instance_here(void *context, const Term *term) {
  Instance *instance = context;
  Kernel *kernel = instance->match.kernel;
  instance->is_found = instance->is_found || (!mentions_any_variable(kernel, term, instance->bound) &&
                                              match_term(&instance->match, instance->pattern, term));
  return instance->is_found ? theorem_refl(kernel, term) : NULL;
}

/* The first term at one of the places that fills the `_`s of `pattern`. */
static const Term *first_instance(Prover *prover, const Goal *goal, Places places, const Term *pattern) {
  Instance instance = {.match = {.kernel = prover->kernel}, .pattern = pattern};
  for (size_t i = 0; pattern->has_unknown && !instance.is_found && i < places.count; i++)
    convert_outermost(prover->kernel, place_term(prover, goal, places.items[i]), find_instance_here,
                      &instance, &instance.bound);
  const Term *value = match_fill(&instance.match, pattern);
  if (value && !value->has_unknown) return value;
  return PROVER_REFUSE(prover, "no instance of %s occurs, outside the binders of its variables",
                       prover_quote(prover, pattern));
}

/* Of the hypotheses, only those with as new a variable as `value` has: no other can hold it. */
static Places every_place(Prover *prover, const Goal *goal, const Term *value) {
  Places places = {0};
  VECTOR_PUSH(prover->arena, &places, (Place){NULL});
  for (size_t i = 0; i < goal->labels.count; i++)
    if (goal->labels.items[i].name) VECTOR_PUSH(prover->arena, &places, (Place){goal->labels.items[i].name});
  for (size_t i = 0; i < goal->facts.count; i++)
    if (goal->facts.items[i]->theorem &&
        (value->has_unknown || goal->facts.items[i]->term->newest >= value->newest))
      VECTOR_PUSH(prover->arena, &places, (Place){goal->facts.items[i]->name});
  return places;
}

/* Hypotheses, and `|-` for the conclusion. */
static bool read_places(Step *step, Places *places) {
  do {
    Place place = {NULL};
    if (!step_accept(&step->reader, TOKEN_ENTAILS) && !(place.name = step_read_hypothesis(step, step->goal)))
      return false;
    VECTOR_PUSH(step->prover->arena, places, place);
  } while (step_accept(&step->reader, TOKEN_COMMA) || !step_at_end(&step->reader));
  return true;
}

/* `: T := t`, where the type may be left out. */
static const Term *read_value(Step *step) {
  const Type *type = NULL;
  if (step_accept(&step->reader, TOKEN_COLON)) {
    const Node *node = step_read_type(&step->reader);
    if (!node || !(type = elab_type(step->prover->elaborator, node, true))) return NULL;
  }
  if (!step_expect(&step->reader, TOKEN_ASSIGN)) return NULL;
  return step_elaborate(step, step->goal, step_read_term(&step->reader), type, true);
}

/* `with h`. Leaves `*name` at NULL for `with _`. */
static bool read_equation_name(Step *step, const char *variable, const char **name) {
  if (!step_accept(&step->reader, TOKEN_WITH)) {
    *name = goal_fresh_name(step->prover, step->goal, text_format(step->prover->arena, "%s_def", variable));
    return true;
  }
  if (step_accept(&step->reader, TOKEN_UNDERSCORE)) return true;
  if (!(*name = step_read_new_name(step, step->goal))) return false;
  return !text_equal(*name, variable) || prover_fail(step->prover, "the name `%s` is in use already", *name);
}

static bool does_not_occur(Prover *prover, const Term *value, const char *where) {
  return prover_fail(prover, "%s does not occur in %s", prover_quote(prover, value), where);
}

bool step_set(Step *step) {
  Prover *prover = step->prover;
  const char *name = step_read_new_name(step, step->goal);
  const Term *value = name ? read_value(step) : NULL;
  const char *equation_name = NULL;
  Places places = {0};
  if (!value || !read_equation_name(step, name, &equation_name)) return false;
  bool is_everywhere = !step_accept_word(&step->reader, "at");
  if (is_everywhere) places = every_place(prover, step->goal, value);
  if (!is_everywhere && !read_places(step, &places)) return false;
  value = first_instance(prover, step->goal, places, value);
  Goal *named = goal_define(prover, step->goal, name, value, equation_name);
  if (!named) return false;
  const Fact *equation = goal_newest(named);
  Goal *goal = named;
  for (size_t i = 0; i < places.count; i++) {
    Place place = places.items[i];
    Goal *next = abbreviate(prover, goal, place, theorem_symm(prover->kernel, equation->theorem));
    if (!next && !is_everywhere) return does_not_occur(prover, value, place_description(prover, place));
    if (next) goal = next;
  }
  if (equation_name) return true;
  return goal == named ? does_not_occur(prover, value, "the goal")
                       : goal_forget(prover, goal, equation) != NULL;
}
