#include "tests/unit/term_generator.h"

enum { TRIES = 400, LARGEST_TYPE = 9 };

/* They clash with each other, with the free variables, with constants and with the words of programs. */
static const char *const NAMES[] = {"x", "X", "n", "o", "V", "length", "None", "flip", "(a, b)"};
static const char *const PROGRAM_NAMES[] = {"x", "n", "X"};
static const char *const NUMBERS[] = {"0", "1", "2", "0.5", "0.25"};

static size_t below(Generator *generator, size_t bound) {
  return syntax_random(&generator->seed, bound);
}

#define PICK(generator, array) (array)[below(generator, ARRAY_LENGTH(array))]

static void add_constant(Generator *generator, const Constant *constant) {
  VECTOR_PUSH(&generator->bench->arena, &generator->constants, constant);
}

Generator generator_make(Bench *bench, uint32_t seed) {
  Generator generator = {.bench = bench, .seed = seed};
  for (Builtin builtin = BUILTIN_TRUE; builtin < BUILTIN_COUNT; builtin++)
    add_constant(&generator, builtin_constant(&bench->kernel, builtin));
  for (const Local *local = bench->locals; local; local = local->outer)
    VECTOR_PUSH(&bench->arena, &generator.variables, local->term);
  return generator;
}

/* NULL at the end of the list. */
static const char *next_item(Arena *arena, const char **list) {
  const char *start = *list + strspn(*list, " ");
  const char *comma = strchr(start, ',');
  if (comma) *list = comma + 1;
  return comma ? text_from_bytes(arena, start, (size_t)(comma - start)) : NULL;
}

void generator_add_types(Generator *generator, const char *list) {
  for (const char *text = NULL; (text = next_item(&generator->bench->arena, &list));) {
    const Type *type = bench_type(generator->bench, text);
    assert_non_null(type);
    VECTOR_PUSH(&generator->bench->arena, &generator->types, type);
    if (type->former && type->former->constructor_count == 2) add_constant(generator, type->former->cases);
  }
}

void generator_add_constants(Generator *generator, const char *list) {
  Scope *scope = &generator->bench->scope;
  for (const char *name = NULL; (name = next_item(&generator->bench->arena, &list));) {
    const Entity *entity = scope->find(scope, NAMES_OF_TERMS, name);
    if (entity)
      add_constant(generator, entity->constant);
    else
      fail_msg("no constant `%s`", name);
  }
}

/* ---- Programs, in which each variable is bound and no value is a function ---- */

static const Term *known_term(Generator *generator, KnownName name) {
  return known_call(&generator->bench->theory, name, 0, NULL);
}

static const Term *with_name(Generator *generator, KnownName form, const char *name) {
  return KNOWN_CALL(&generator->bench->theory, form, term_name_literal(&generator->bench->kernel, name));
}

static const Term *bind_in_program(Generator *generator) {
  if (below(generator, 3) == 0) return known_term(generator, KNOWN_Anonymous);
  const char *name = PICK(generator, PROGRAM_NAMES);
  VECTOR_PUSH(&generator->bench->arena, &generator->program_names, name);
  return with_name(generator, KNOWN_Named, name);
}

static const Term *generate_program(Generator *generator, size_t depth);

static const Term *generate_program_leaf(Generator *generator) {
  Theory *theory = &generator->bench->theory;
  size_t count = generator->program_names.count;
  if (count > 0 && below(generator, 2))
    return with_name(generator, KNOWN_EVar, generator->program_names.items[below(generator, count)]);
  const Type *value = known_type(theory, KNOWN_TYPE_val, NULL, NULL);
  return KNOWN_CALL(theory, KNOWN_EVal, generate_term(generator, value, below(generator, 3)));
}

static const Term *generate_binding(Generator *generator, size_t depth) {
  Theory *theory = &generator->bench->theory;
  size_t scope = generator->program_names.count;
  bool is_let = below(generator, 2);
  const Term *first = is_let ? generate_program(generator, depth) : bind_in_program(generator);
  const Term *binder = bind_in_program(generator);
  const Term *body = generate_program(generator, depth);
  generator->program_names.count = scope;
  return is_let ? KNOWN_CALL(theory, KNOWN_ELet, binder, first, body)
                : KNOWN_CALL(theory, KNOWN_ERec, first, binder, body);
}

static const Term *generate_program(Generator *generator, size_t depth) {
  static const KnownName FORMS[] = {KNOWN_EApp, KNOWN_EUnary, KNOWN_EBinary, KNOWN_EBinary, KNOWN_EIf,
                                    KNOWN_ERef, KNOWN_ELoad,  KNOWN_EStore,  KNOWN_ESample};
  if (depth == 0 || below(generator, 5) == 0) return generate_program_leaf(generator);
  if (below(generator, 4) == 0) return generate_binding(generator, depth - 1);
  Kernel *kernel = &generator->bench->kernel;
  const Term *program = known_term(generator, PICK(generator, FORMS));
  while (program && type_domain(program->type)) {
    const TypeFormer *former = type_domain(program->type)->former;
    bool is_operand = former == known_former(&generator->bench->theory, KNOWN_TYPE_expr);
    const Constant *operation = former->constructors[below(generator, former->constructor_count)];
    program = term_apply(kernel, program,
                         is_operand ? generate_program(generator, depth - 1)
                                    : term_call(kernel, operation, 0, NULL));
  }
  return program;
}

/* ---- Terms ---- */

static const Term *bind_variable(Generator *generator, const Type *type) {
  const char *name = PICK(generator, NAMES);
  if (*name == '(' && !known_type_is(&generator->bench->theory, type, KNOWN_TYPE_pair)) name = "y";
  const Term *variable = term_variable(&generator->bench->kernel, name, type);
  VECTOR_PUSH(&generator->bench->arena, &generator->variables, variable);
  return variable;
}

static const Term *generate_lambda(Generator *generator, const Type *type, size_t depth) {
  const Term *variable = bind_variable(generator, type_domain(type));
  const Term *body = generate_term(generator, type_range(type), depth);
  generator->variables.count--;
  return term_lambda(&generator->bench->kernel, variable, body);
}

static const Term *generate_numeral(Generator *generator, const Type *type) {
  Arena *arena = &generator->bench->arena;
  const char *text = PICK(generator, NUMBERS);
  const Number *number = number_parse(arena, text, strlen(text));
  if (below(generator, 5) == 0) number = number_negate(arena, number);
  if (below(generator, 8) == 0) number = number_divide(arena, number, number_from_long(arena, 3));
  return term_numeral(&generator->bench->kernel, number, type);
}

/* `fun V => exists K. sure(V = K) ** …`: `wp` notation has no other postconditions. */
static const Term *generate_postcondition(Generator *generator, size_t depth) {
  static const char *const SHAPES[] = {"fun Φ V => exists K : rv int. sure(V = K) ** Φ K",
                                       "fun Φ V => exists K : rv real. sure(V = K) ** Φ K",
                                       "fun Φ V => exists k : rv val. sure(V = k) ** Φ k",
                                       "fun Φ V => exists B : rv bool. sure(V = (B, ())) ** Φ B"};
  Bench *bench = generator->bench;
  const Type *type = bench_type(bench, "(_ -> prop) -> rv val -> prop");
  const Term *shape =
      elab_term(&bench->elaborator, NULL, bench_parse(bench, PICK(generator, SHAPES)), type, false);
  return term_apply(&bench->kernel, shape, generate_term(generator, type_domain(shape->type), depth));
}

/* A program has no name for its outcome: it sees only the values of the random variables there. */
static const Term *generate_wp(Generator *generator, size_t depth) {
  Theory *theory = &generator->bench->theory;
  const Term *outcome =
      term_variable(theory->kernel, "o", known_type(theory, KNOWN_TYPE_outcome, NULL, NULL));
  size_t scope = generator->variables.count;
  for (size_t i = 0; i < scope; i++) {
    const Term *value = term_apply(theory->kernel, generator->variables.items[i], outcome);
    if (value) VECTOR_PUSH(theory->kernel->arena, &generator->variables, value);
  }
  ProgramNames outer = generator->program_names;
  generator->program_names = (ProgramNames){0};
  const Term *program = term_lambda(theory->kernel, outcome, generate_program(generator, depth + 1));
  generator->program_names = outer;
  generator->variables.count = scope;
  return KNOWN_CALL(theory, KNOWN_weakest_pre, program, generate_postcondition(generator, depth));
}

static bool is_arithmetic(const Constant *constant) {
  return (constant->builtin >= BUILTIN_ADD && constant->builtin <= BUILTIN_AT_MOST) ||
         text_equal(constant->name, "max");
}

static bool is_random(Generator *generator, const Type *type) {
  return known_type_is(&generator->bench->theory, type_domain(type), KNOWN_TYPE_outcome);
}

/* Notation has no way to tell the two outcomes of an `rv (rv T)` apart. */
static bool is_doubly_random(Generator *generator, const Type *type) {
  if (is_random(generator, type) && is_random(generator, type_range(type))) return true;
  for (size_t i = 0; type->former && i < type->former->arity; i++)
    if (is_doubly_random(generator, type->arguments[i])) return true;
  return false;
}

/* An instance of the constant that gives `type` after `count` arguments. */
static const Term *instantiate(Generator *generator, const Constant *constant, size_t count,
                               const Type *type) {
  Kernel *kernel = &generator->bench->kernel;
  const Type *result = constant->type;
  for (size_t i = 0; i < count; i++) result = type_range(result);
  TypeBindings bindings = {0};
  if (!result || !type_match(kernel, result, type, &bindings)) return NULL;
  Types variables = {0};
  type_collect_variables(kernel, constant->type, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!type_bound_to(&bindings, variables.items[i]))
      VECTOR_PUSH(kernel->arena, &bindings,
                  (TypeBinding){variables.items[i],
                                generator->types.items[below(generator, generator->types.count)]});
  for (size_t i = 0; i < bindings.count; i++) {
    const Type *value = bindings.items[i].value;
    if (value->size > LARGEST_TYPE || (is_arithmetic(constant) && !type_is_numeric(value))) return NULL;
  }
  const Type *instance = type_substitute(kernel, &bindings, constant->type);
  return is_doubly_random(generator, instance) ? NULL : term_constant(kernel, constant, instance);
}

static const Term *generate_head(Generator *generator, size_t count, const Type *type) {
  if (below(generator, 2))
    return instantiate(generator, generator->constants.items[below(generator, generator->constants.count)],
                       count, type);
  const Term *variable = generator->variables.items[below(generator, generator->variables.count)];
  const Type *result = variable->type;
  for (size_t i = 0; i < count; i++) result = type_range(result);
  return result && type_equal(result, type) ? variable : NULL;
}

/* A `match` on a written pair is read as its row, so it has no text. */
static bool matches_written_pair(Generator *generator, const Term *head, const Term *argument) {
  return head->kind == TERM_CONSTANT && head->constant->kind == CONSTANT_CASES &&
         known_is_call(&generator->bench->theory, argument, KNOWN_Pair, 2, NULL);
}

static const Term *generate_call(Generator *generator, const Type *type, size_t depth) {
  const Term *term = NULL;
  size_t count = 0;
  for (size_t i = 0; i < TRIES && !term; i++) {
    count = depth == 0 ? below(generator, 2) : below(generator, 4) + (i < TRIES / 2 && below(generator, 4));
    term = generate_head(generator, count, type);
    if (term && depth == 0 && count > 0 && term->kind != TERM_VARIABLE) term = NULL;
  }
  for (; term && count > 0; count--) {
    const Term *argument = generate_term(generator, type_domain(term->type), depth ? depth - 1 : 0);
    term = argument && !matches_written_pair(generator, term, argument)
               ? term_apply(&generator->bench->kernel, term, argument)
               : NULL;
  }
  return term;
}

const Term *generate_term(Generator *generator, const Type *type, size_t depth) {
  const Term *term = NULL;
  for (size_t i = 0; i < 3 && !term; i++) {
    if (type_domain(type) && (i > 0 || below(generator, 3)))
      term = generate_lambda(generator, type, depth);
    else if (type_is_numeric(type) && below(generator, 3) == 0)
      term = generate_numeral(generator, type);
    else if (depth > 0 && known_type_is(&generator->bench->theory, type, KNOWN_TYPE_prop) &&
             below(generator, 4) == 0)
      term = generate_wp(generator, depth - 1);
    else
      term = generate_call(generator, type, depth);
  }
  return term;
}
