/* instance.c: small values of each type, as terms, the simplest first. */
#include "eval/search.h"

#include "eval/constructor.h"

enum { NESTING_LIMIT = 12, LITERAL_LIMIT = 12, SUPPORT_LIMIT = 3, ENTRY_LIMIT = 2, CELL_LIMIT = 4 };

typedef struct Fraction {
  long above, below;
} Fraction;

static const Fraction INTEGERS[] = {{0, 1}, {1, 1}, {2, 1},  {3, 1}, {-1, 1},
                                    {4, 1}, {5, 1}, {-2, 1}, {6, 1}, {7, 1}};
static const Fraction REALS[] = {{1, 2}, {0, 1}, {1, 1},  {1, 3}, {-1, 1},
                                 {2, 1}, {3, 4}, {-1, 2}, {3, 2}, {1, 10}};
static const Fraction BIASES[] = {{1, 2}, {1, 3}, {1, 1}, {0, 1}};

size_t choose(Search *search, size_t count) {
  size_t position = search->ranges.count;
  VECTOR_PUSH(search->arena, &search->ranges, count);
  return position < search->choices.count ? search->choices.items[position] % count : 0;
}

/* ---- Numbers ---- */

static void add_literal(Search *search, const Number *number) {
  const Value *value = value_number(&search->interpreter->store, number);
  for (size_t i = 0; i < ARRAY_LENGTH(INTEGERS); i++)
    if (value->index == INTEGERS[i].above) return;
  for (size_t i = 0; i < search->literals.count; i++)
    if (search->literals.items[i] == value) return;
  if (search->literals.count < LITERAL_LIMIT) VECTOR_PUSH(search->arena, &search->literals, value);
}

/* Looks into the user's predicates. */
static bool claims_array(Search *search, Map *seen, const Term *term) {
  Theory *theory = &search->interpreter->theory;
  budget_spend(search->arena->budget, 1);
  if (term->kind == TERM_LAMBDA) return claims_array(search, seen, term->body);
  if (term->kind == TERM_APPLY)
    return claims_array(search, seen, term->function) || claims_array(search, seen, term->argument);
  if (term->kind != TERM_CONSTANT) return false;
  const Constant *constant = term->constant;
  if (constant == known_constant(theory, KNOWN_points_to_array) ||
      constant == known_constant(theory, KNOWN_points_to_slice))
    return true;
  const Type *result = constant->type;
  while (type_domain(result)) result = type_range(result);
  return constant->kind == CONSTANT_DEFINED && known_type_is(theory, result, KNOWN_TYPE_prop) &&
         map_add(search->arena, seen, constant, 0) && claims_array(search, seen, constant->body);
}

static void visit_literals(Search *search, Map *seen, const Term *term) {
  Arena *arena = search->arena;
  if (!map_add(arena, seen, term, 0)) return;
  budget_spend(arena->budget, 1);
  for (long offset = -1; term->kind == TERM_NUMERAL && offset <= 1; offset++)
    add_literal(search, number_add(arena, term->number, number_from_long(arena, offset)));
  search->has_arrays |= term->kind == TERM_CONSTANT && claims_array(search, seen, term);
  if (term->kind == TERM_LAMBDA) visit_literals(search, seen, term->body);
  if (term->kind != TERM_APPLY) return;
  visit_literals(search, seen, term->function);
  visit_literals(search, seen, term->argument);
}

void collect_literals(Search *search, const Term *statement) {
  visit_literals(search, &(Map){0}, statement);
}

static const Term *fraction_term(Search *search, Fraction fraction, const Type *type) {
  Arena *arena = search->arena;
  const Number *number =
      number_divide(arena, number_from_long(arena, fraction.above), number_from_long(arena, fraction.below));
  return term_numeral(&search->interpreter->kernel, number, type);
}

static const Term *choose_number(Search *search, const Type *type) {
  size_t usual = type_is(type, TYPE_INT) ? ARRAY_LENGTH(INTEGERS) : ARRAY_LENGTH(REALS);
  size_t choice = choose(search, usual + search->literals.count);
  if (choice < usual)
    return fraction_term(search, (type_is(type, TYPE_INT) ? INTEGERS : REALS)[choice], type);
  return term_numeral(&search->interpreter->kernel, search->literals.items[choice - usual]->number, type);
}

/* ---- Other types ---- */

static const Term *choose_nested(Search *search, const Type *type, const char *name, size_t nesting);

static const Term *stand_in(Search *search, const Type *type, const char *name, const Value *value) {
  const Term *variable = term_variable(&search->interpreter->kernel, name, type);
  interpreter_assign(search->interpreter, variable, value);
  return search->is_settled ? NULL : variable;
}

static const Term *choose_location(Search *search, const Type *type) {
  if (search->is_settled) return NULL;
  size_t index = search->location_count - choose(search, search->location_count + 1);
  search->location_count += index == search->location_count;
  return stand_in(search, type, text_format(search->arena, "ℓ%zu", index),
                  value_location(&search->interpreter->store, index));
}

/* An array of new cells. Its size says more to the user than they do. */
static const Term *choose_array(Search *search, const Type *type) {
  Values locations = {0};
  for (size_t count = choose(search, CELL_LIMIT + 1); count > 0; count--)
    VECTOR_PUSH(search->arena, &locations,
                value_location(&search->interpreter->store, search->location_count++));
  return stand_in(search, type, text_format(search->arena, "<array of size %zu>", locations.count),
                  val_array(search->interpreter, locations));
}

/* A new one, or one that a variable of the statement already stands for. */
static const Term *choose_random(Search *search, const Type *type, const char *name, size_t nesting) {
  Terms alike = {0};
  for (size_t i = 0; search->is_in_binders && i < search->randoms.count; i++)
    if (type_equal(search->randoms.items[i]->type, type))
      VECTOR_PUSH(search->arena, &alike, search->randoms.items[i]);
  size_t choice = choose(search, alike.count + 1);
  if (0 < choice && choice <= alike.count) return alike.items[choice - 1];
  if (nesting > 0) name = text_format(search->arena, "%s%zu", name, ++search->nameless_count);
  const Term *variable =
      stand_in(search, type, name, pattern_make(search->interpreter, type, name, &search->holes));
  if (variable) VECTOR_PUSH(search->arena, &search->randoms, variable);
  return variable;
}

static const Term *choose_data(Search *search, const Type *type, const char *name, size_t nesting) {
  Kernel *kernel = &search->interpreter->kernel;
  size_t count = type->former->constructor_count;
  if (known_type_is(&search->interpreter->theory, type, KNOWN_TYPE_val))
    count--; /* The last is a function. */
  const Constant *constructor = type->former->constructors[choose(search, count)];
  Types fields = constructor_fields(kernel, constructor, type);
  for (size_t i = fields.count; i-- > 0;) type = type_function(kernel, fields.items[i], type);
  const Term *term = term_constant(kernel, constructor, type);
  for (size_t i = 0; term && i < fields.count; i++)
    term = term_apply(kernel, term, choose_nested(search, fields.items[i], name, nesting + 1));
  return term;
}

static const Term *choose_dist(Search *search, const Type *item, const char *name, size_t nesting) {
  Theory *theory = &search->interpreter->theory;
  if (type_is(item, TYPE_BOOL)) {
    Fraction bias = BIASES[choose(search, ARRAY_LENGTH(BIASES))];
    return KNOWN_CALL(theory, KNOWN_Ber, fraction_term(search, bias, type_basic(theory->kernel, TYPE_REAL)));
  }
  size_t count = 1 + choose(search, SUPPORT_LIMIT);
  if (count == 1) return KNOWN_CALL(theory, KNOWN_Dirac, choose_nested(search, item, name, nesting + 1));
  const Term *list = term_constant(theory->kernel, known_constant(theory, KNOWN_Nil),
                                   known_type(theory, KNOWN_TYPE_list, item, NULL));
  while (count-- > 0)
    list = KNOWN_CALL(theory, KNOWN_Cons, choose_nested(search, item, name, nesting + 1), list);
  return KNOWN_CALL(theory, KNOWN_Uniform, list);
}

static const Term *choose_map(Search *search, const Type *type, const char *name, size_t nesting) {
  Theory *theory = &search->interpreter->theory;
  const Term *map = term_constant(theory->kernel, known_constant(theory, KNOWN_finmap_empty), type);
  for (size_t count = choose(search, ENTRY_LIMIT + 1); count > 0; count--) {
    const Term *key = choose_nested(search, type->arguments[0], name, nesting + 1);
    map = KNOWN_CALL(theory, KNOWN_finmap_put, map, key,
                     choose_nested(search, type->arguments[1], name, nesting + 1));
  }
  return map;
}

/* A constant, one that is another constant at one argument, or the identity. */
static const Term *choose_function(Search *search, const Type *type, const char *name, size_t nesting) {
  Kernel *kernel = &search->interpreter->kernel;
  const Term *parameter = term_variable(kernel, "x", type_domain(type));
  size_t shape = choose(search, type_equal(type_domain(type), type_range(type)) ? 3 : 2);
  const Term *body = shape == 2 ? parameter : choose_nested(search, type_range(type), name, nesting + 1);
  if (shape == 1) {
    const Term *special = choose_nested(search, type_domain(type), name, nesting + 1);
    const Term *there = choose_nested(search, type_range(type), name, nesting + 1);
    const Term *parts[] = {term_binary(kernel, BUILTIN_EQUAL, parameter, special), there, body};
    body = term_call(kernel, builtin_constant(kernel, BUILTIN_IF), ARRAY_LENGTH(parts), parts);
  }
  return term_lambda(kernel, parameter, body);
}

/* `emp`, `false`, or the law of a new coin. */
static const Term *choose_assertion(Search *search, size_t nesting) {
  Theory *theory = &search->interpreter->theory;
  size_t choice = choose(search, 3);
  if (choice < 2) return KNOWN_CALL(theory, KNOWN_pure, term_bool(theory->kernel, choice == 0));
  const Type *truth = type_basic(theory->kernel, TYPE_BOOL);
  const Type *random =
      type_function(theory->kernel, known_type(theory, KNOWN_TYPE_outcome, NULL, NULL), truth);
  const Term *coin = choose_random(search, random, "Coin", nesting + 1);
  return KNOWN_CALL(theory, KNOWN_distributed, coin, choose_dist(search, truth, "Coin", nesting));
}

static const Term *choose_nested(Search *search, const Type *type, const char *name, size_t nesting) {
  Theory *theory = &search->interpreter->theory;
  if (!type->former || nesting > NESTING_LIMIT) return NULL;
  if (type_is_numeric(type)) return choose_number(search, type);
  if (known_type_is(theory, type_domain(type), KNOWN_TYPE_outcome))
    return choose_random(search, type, name, nesting);
  if (type_domain(type)) return choose_function(search, type, name, nesting);
  if (known_type_is(theory, type, KNOWN_TYPE_loc)) return choose_location(search, type);
  if (known_type_is(theory, type, KNOWN_TYPE_val) && search->has_arrays && !search->is_settled &&
      choose(search, 2) == 0)
    return choose_array(search, type);
  if (known_type_is(theory, type, KNOWN_TYPE_dist))
    return choose_dist(search, type->arguments[0], name, nesting);
  if (known_type_is(theory, type, KNOWN_TYPE_finmap)) return choose_map(search, type, name, nesting);
  if (known_type_is(theory, type, KNOWN_TYPE_prop)) return choose_assertion(search, nesting);
  return type->former->constructor_count > 0 ? choose_data(search, type, name, nesting) : NULL;
}

/* ---- Lists ---- */

static bool has_two_items(Search *search, const Term *list) {
  const Constant *cons = known_constant(&search->interpreter->theory, KNOWN_Cons);
  return list && term_head(list)->constant == cons && term_head(list->argument)->constant == cons;
}

static const Term *reversed(Search *search, const Term *list) {
  Theory *theory = &search->interpreter->theory;
  const Term *result = term_constant(theory->kernel, known_constant(theory, KNOWN_Nil), list->type);
  for (; list->kind == TERM_APPLY; list = list->argument)
    result = KNOWN_CALL(theory, KNOWN_Cons, list->function->argument, result);
  return result;
}

/* Hypotheses often ask that lists have the same length or the same items, which lists that are chosen apart
 * seldom do. So a list may be the last one again, or its reverse. */
static const Term *choose_list(Search *search, const Type *type, const char *name) {
  const Term *last = search->last_list;
  size_t choice = last && type_equal(last->type, type) ? choose(search, 3) : 0;
  if (choice > 0) return choice == 1 ? last : reversed(search, last);
  const Term *list = choose_nested(search, type, name, 0);
  if (has_two_items(search, list)) search->last_list = list;
  return list;
}

const Term *choose_term(Search *search, const Type *type, const char *name) {
  bool is_list = known_type_is(&search->interpreter->theory, type, KNOWN_TYPE_list);
  return is_list ? choose_list(search, type, name) : choose_nested(search, type, name, 0);
}

const Value *choose_value(Search *search, const Type *type, const char *name) {
  const Term *term = choose_term(search, type, name);
  const Value *value = interpret(search->interpreter, term);
  if (value && (value->kind != VALUE_RANDOM || !text_equal(value->term->name, name)))
    VECTOR_PUSH(search->arena, &search->notes, (Note){name, "=", term, ""});
  return value;
}

const Value *choose_body(Search *search, const Value *quantified) {
  const Value *body = quantified->parts[0];
  const Type *type = type_domain(claim_argument_type(quantified, 0));
  const Value *value = choose_value(search, type, parameter_name(search, body, "x"));
  return value ? interpret_apply(search->interpreter, body, value) : NULL;
}
