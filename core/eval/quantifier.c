/* quantifier.c: `forall` and `exists` on truths. They are decided over a small finite type and under a guard
 * that leaves finitely many values, and where the variable is only compared with known values. Otherwise only
 * an instance that settles the matter counts. */
#include "eval/interpret.h"

enum { DOMAIN_LIMIT = 256, NESTING_LIMIT = 4, NUMBERS_TRIED = 4 };

typedef struct Domain {
  Values values;
  bool is_complete; /* No other value matters. */
} Domain;

/* ---- Finite types ---- */

static Domain domain_of_type(Interpreter *interpreter, const Type *type, size_t nesting);

static bool add_constructions(Interpreter *interpreter, Domain *domain, const Constant *constructor,
                              const Type *type, size_t nesting) {
  Types types = constructor_fields(&interpreter->kernel, constructor, type);
  Domain *fields = ARENA_ARRAY(&interpreter->arena, Domain, types.count);
  size_t total = 1;
  for (size_t i = 0; i < types.count; i++) {
    fields[i] = domain_of_type(interpreter, types.items[i], nesting + 1);
    total *= fields[i].values.count;
    if (!fields[i].is_complete || domain->values.count + total > DOMAIN_LIMIT) return false;
  }
  const Value **chosen = ARENA_ARRAY(&interpreter->arena, const Value *, types.count);
  for (size_t combination = 0; combination < total; combination++) {
    for (size_t i = 0, rest = combination; i < types.count; rest /= fields[i++].values.count)
      chosen[i] = fields[i].values.items[rest % fields[i].values.count];
    VECTOR_PUSH(&interpreter->arena, &domain->values, data_make(interpreter, constructor, chosen));
  }
  return true;
}

static Domain domain_of_type(Interpreter *interpreter, const Type *type, size_t nesting) {
  budget_spend(&interpreter->budget, 1);
  size_t count = type->former && nesting < NESTING_LIMIT ? type->former->constructor_count : 0;
  Domain domain = {.is_complete = count > 0};
  for (size_t i = 0; i < count && domain.is_complete; i++)
    domain.is_complete =
        add_constructions(interpreter, &domain, type->former->constructors[i], type, nesting);
  return domain;
}

/* ---- Guards ---- */

/* What the guard of a quantifier says of its variable, which is the bound variable 0. */
typedef struct Guard {
  Interpreter *interpreter;
  const Bound *bound;
  const Value *least, *most;
  Domain listed;
} Guard;

static bool is_variable(const Term *term) {
  return term->kind == TERM_BOUND && term->index == 0;
}

/* The variable is not known here, so a value that comes out does not depend on it. */
static const Value *guard_operand(Guard *guard, const Term *term) {
  Suspension suspension = {term, guard->bound};
  Interpreter *interpreter = guard->interpreter;
  return interpret_force(interpreter, value_make(&interpreter->store, VALUE_THUNK, 0, &suspension, 0, NULL));
}

static void read_members(Guard *guard, const Value *list) {
  Domain domain = {0};
  if (value_is(list, VALUE_BAG)) list = list->parts[0];
  for (; data_is(guard->interpreter, list, KNOWN_Cons); list = list->parts[1])
    VECTOR_PUSH(&guard->interpreter->arena, &domain.values, list->parts[0]);
  domain.is_complete = data_is(guard->interpreter, list, KNOWN_Nil);
  if (domain.is_complete) guard->listed = domain;
}

static void read_support(Guard *guard, const Value *bound, const Value *dist) {
  if (!value_is(bound, VALUE_NUMBER) || number_sign(bound->number) < 0 || !value_is(dist, VALUE_DIST)) return;
  guard->listed = (Domain){.is_complete = true};
  for (size_t i = 0; i < dist_size(dist); i++)
    VECTOR_PUSH(&guard->interpreter->arena, &guard->listed.values, dist_entry(dist, i).value);
}

static void read_guard(Guard *guard, const Term *fact) {
  Theory *theory = &guard->interpreter->theory;
  const Term *sides[2];
  const Term *mass[2];
  if (term_is(fact, BUILTIN_AND, sides)) {
    read_guard(guard, sides[0]);
    read_guard(guard, sides[1]);
  } else if (known_is_call(theory, fact, KNOWN_mem, 2, sides) && is_variable(sides[0])) {
    read_members(guard, guard_operand(guard, sides[1]));
  } else if (term_is(fact, BUILTIN_LESS, sides) && known_is_call(theory, sides[1], KNOWN_pmf, 2, mass)) {
    if (is_variable(mass[1]))
      read_support(guard, guard_operand(guard, sides[0]), guard_operand(guard, mass[0]));
  } else if (term_is(fact, BUILTIN_LESS, sides) || term_is(fact, BUILTIN_AT_MOST, sides)) {
    if (is_variable(sides[0]) && !guard->most) guard->most = guard_operand(guard, sides[1]);
    if (is_variable(sides[1]) && !guard->least) guard->least = guard_operand(guard, sides[0]);
  }
}

static Domain integers_between(Interpreter *interpreter, int64_t least, int64_t most, bool is_complete) {
  Domain domain = {.is_complete = is_complete};
  for (int64_t i = least; i <= most; i++) {
    budget_spend(&interpreter->budget, 1);
    VECTOR_PUSH(&interpreter->arena, &domain.values, value_integer(&interpreter->store, i));
  }
  return domain;
}

static Domain domain_of_guard(Interpreter *interpreter, bool is_universal, const Type *type,
                              const Suspension *predicate) {
  /* In the arena, since a function in the domain captures it. */
  const Bound *bound = arena_copy(&interpreter->arena, &(Bound){NULL, predicate->bound}, sizeof(Bound));
  Guard guard = {.interpreter = interpreter, .bound = bound};
  const Term *sides[2];
  const Term *body = predicate->term->body;
  if (!is_universal) read_guard(&guard, body);
  for (; is_universal && term_is(body, BUILTIN_IMPLIES, sides); body = sides[1]) read_guard(&guard, sides[0]);
  if (type_is(type, TYPE_INT) && value_is_small(guard.least) && value_is_small(guard.most))
    return integers_between(interpreter, guard.least->index, guard.most->index, true);
  return guard.listed;
}

/* ---- Variables that are only compared ---- */

bool stranger_differs(Interpreter *interpreter, const Value *stranger, const Value *value) {
  if (!value_is(stranger, VALUE_STRANGER) || value_has(value, TRAIT_VAGUE)) return false;
  VECTOR_PUSH(&interpreter->arena, (Values *)stranger->pointer, value);
  return true;
}

/* The predicate gives the same for every value that it does not compare its argument with. If that is
 * `verdict`, only the others matter. */
static Domain domain_of_comparisons(Interpreter *interpreter, const Value *predicate, const Value *verdict) {
  Values *met = ARENA_NEW(&interpreter->arena, Values);
  const Value *stranger = value_make(&interpreter->store, VALUE_STRANGER, 0, met, 0, NULL);
  bool is_complete = interpret_apply(interpreter, predicate, stranger) == verdict;
  Domain domain = {.is_complete = is_complete};
  Map seen = {0};
  for (size_t i = 0; i < met->count; i++)
    if (map_add(&interpreter->arena, &seen, met->items[i], 0))
      VECTOR_PUSH(&interpreter->arena, &domain.values, met->items[i]);
  return domain;
}

/* ---- Quantifiers ---- */

static Domain domain_of(Interpreter *interpreter, bool is_universal, const Type *type,
                        const Value *predicate) {
  Domain domain = {0};
  if (value_is(predicate, VALUE_LAMBDA))
    domain = domain_of_guard(interpreter, is_universal, type, predicate->pointer);
  if (!domain.is_complete) domain = domain_of_type(interpreter, type, 0);
  if (domain.is_complete) return domain;
  Domain compared =
      domain_of_comparisons(interpreter, predicate, is_universal ? interpreter->yes : interpreter->no);
  return compared.is_complete ? compared : domain;
}

const Value *interpret_choice(Interpreter *interpreter, const Type *type, const Value *predicate) {
  Domain domain = domain_of(interpreter, false, type, predicate);
  const Value *chosen = NULL;
  for (size_t i = 0; domain.is_complete && i < domain.values.count; i++) {
    const Value *verdict = interpret_apply(interpreter, predicate, domain.values.items[i]);
    if (verdict == interpreter->no) continue;
    if (verdict != interpreter->yes || (chosen && chosen != domain.values.items[i])) return NULL;
    chosen = domain.values.items[i];
  }
  return chosen;
}

const Value *interpret_quantifier(Interpreter *interpreter, bool is_universal, const Type *type,
                                  const Value *predicate) {
  Domain domain = domain_of(interpreter, is_universal, type, predicate);
  if (!domain.is_complete && type_is_numeric(type))
    domain = integers_between(interpreter, -NUMBERS_TRIED, NUMBERS_TRIED, false);
  const Value *usual = is_universal ? interpreter->yes : interpreter->no;
  bool is_decided = domain.is_complete;
  for (size_t i = 0; i < domain.values.count; i++) {
    const Value *verdict = interpret_apply(interpreter, predicate, domain.values.items[i]);
    if (verdict != usual && value_is(verdict, VALUE_DATA)) return verdict;
    is_decided &= verdict == usual;
  }
  return is_decided ? usual : NULL;
}
