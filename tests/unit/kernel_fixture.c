#include "kernel_fixture.h"

#include "base/map.h"

#include <pthread.h>
#include <stdlib.h>

KernelFixture kernel_fixture;

static struct Names { TextMap terms, constants, formers; } names;

BudgetStop stop_within(int64_t work, BudgetTask *task, const void *context) {
  BUDGET->work_left = BUDGET->next_poll = work;
  BudgetStop stop = budget_run(BUDGET, task, (void *)context);
  budget_refill(BUDGET);
  return stop;
}

long draw_between(long low, long high) {
  kernel_fixture.seed = kernel_fixture.seed * 6364136223846793005U + 1442695040888963407U;
  return low + (long)((kernel_fixture.seed >> 33) % (uint64_t)(high - low + 1));
}

static bool takes(const char **rest, char bracket) {
  *rest += strspn(*rest, " ");
  bool found = **rest == bracket;
  *rest += found;
  return found;
}

static const char *next_word(const char **rest) {
  *rest += strspn(*rest, " ");
  const char *word = text_from_bytes(ARENA, *rest, strcspn(*rest, " ()"));
  if (!*word) fail_msg("expected a word at `%s`", *rest);
  *rest += strlen(word);
  return word;
}

static const Type *next_type(const char **rest) {
  bool is_applied = takes(rest, '(');
  const char *word = next_word(rest);
  if (word[0] == '\'') return type_variable(KERNEL, word);
  Types arguments = {0};
  while (is_applied && !takes(rest, ')')) VECTOR_PUSH(ARENA, &arguments, next_type(rest));
  if (!text_equal(word, "->")) return type_apply(KERNEL, text_map_get(&names.formers, word), arguments.items);
  const Type *type = NULL;
  for (size_t i = arguments.count; i-- > 0;)
    type = type ? type_function(KERNEL, arguments.items[i], type) : arguments.items[i];
  return type;
}

const Type *sketch_type(const char *text) {
  const Type *type = next_type(&text);
  assert_non_null(type);
  return type;
}

static const Term *literal(const char *word) {
  if (word[0] == '#') return term_name_literal(KERNEL, word + 1);
  bool is_negative = word[0] == '-';
  const Number *number = number_parse(ARENA, word + is_negative, strlen(word + is_negative));
  if (number && is_negative) number = number_negate(ARENA, number);
  return term_numeral(KERNEL, number, type_basic(KERNEL, strchr(word, '.') ? TYPE_REAL : TYPE_INT));
}

static const Term *call(const char *word, Terms arguments) {
  const Term *term = text_map_get(&names.terms, word);
  const Constant *constant = text_map_get(&names.constants, word);
  if (term) return term_apply_all(KERNEL, term, arguments.count, arguments.items);
  if (!constant) return literal(word);
  if (arguments.count == 0) return term_constant(KERNEL, constant, constant->type);
  bool binds = arguments.count == 2 && type_domain(type_domain(constant->type)) && constant->builtin;
  if (binds)
    return term_unary(KERNEL, constant->builtin, term_lambda(KERNEL, arguments.items[0], arguments.items[1]));
  return term_call(KERNEL, constant, arguments.count, arguments.items);
}

static const Term *next_term(const char **rest) {
  bool is_applied = takes(rest, '(');
  const char *word = next_word(rest);
  if (text_equal(word, ":")) {
    const Constant *constant = text_map_get(&names.constants, next_word(rest));
    const Term *instance = term_constant(KERNEL, constant, next_type(rest));
    return takes(rest, ')') ? instance : NULL;
  }
  Terms arguments = {0};
  while (is_applied && !takes(rest, ')')) VECTOR_PUSH(ARENA, &arguments, next_term(rest));
  if (!text_equal(word, "fun")) return call(word, arguments);
  const Term *term = NULL;
  for (size_t i = arguments.count; i-- > 0;)
    term = i + 1 < arguments.count ? term_lambda(KERNEL, arguments.items[i], term) : arguments.items[i];
  return term;
}

const Term *sketch(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *text = text_format_list(ARENA, format, arguments);
  va_end(arguments);
  const char *rest = text;
  const Term *term = next_term(&rest);
  if (!term || *rest) fail_msg("not a term: %s", text);
  return term;
}

void sketch_add_term(const char *name, const Term *term) {
  text_map_put(ARENA, &names.terms, name, term);
}

const Term *sketch_variable(const char *name, const char *type) {
  const Term *variable = term_variable(KERNEL, name, sketch_type(type));
  sketch_add_term(name, variable);
  return variable;
}

void sketch_add_constant(const Constant *constant) {
  sketch_add_term(constant->name, NULL);
  text_map_put(ARENA, &names.constants, constant->name, constant);
}

void sketch_add_former(const TypeFormer *former) {
  text_map_put(ARENA, &names.formers, former->name, former);
  for (size_t i = 0; i < former->constructor_count; i++) sketch_add_constant(former->constructors[i]);
  if (former->cases) sketch_add_constant(former->cases);
}

const Constant *sketch_function(const char *self, uint32_t arity, uint32_t index, const char *body) {
  FunctionSpec spec = {sketch("%s", self), sketch("%s", body), arity, index};
  const Constant *constant = NULL;
  assert_int_equal(define_functions(KERNEL, 1, &spec, &constant).kind, REFUSAL_NONE);
  sketch_add_constant(constant);
  return constant;
}

const Term *computed(const Term *term) {
  const Term *sides[2] = {NULL, NULL};
  assert_true(term_is(theorem_conclusion(theorem_compute(KERNEL, term, NULL, NULL)), BUILTIN_EQUAL, sides));
  assert_same_term(sides[0], term);
  return sides[1];
}

static void declare_list(void) {
  const Type *fields[] = {sketch_type("'a"), sketch_type("'self")};
  ConstructorSpec constructors[] = {{"Nil", {0}}, {"Cons", {fields, 2, 2}}};
  const TypeFormer *list = NULL;
  define_datatypes(KERNEL, &(Types){fields, 1, 1}, 1, &(DatatypeSpec){"list", fields[1], 2, constructors},
                   &list);
  sketch_add_former(list);
  sketch_add_term("nil", sketch("(: Nil (list int))"));
}

static void declare_names(void) {
  static const struct {
    const char *letters, *type;
  } VARIABLES[] = {{"pqr", "bool"}, {"kmn", "int"},         {"uvw", "real"},
                   {"xy", "'a"},    {"fg", "(-> int int)"}, {"P", "(-> 'a bool)"}};
  for (BasicType basic = TYPE_BOOL; basic < TYPE_FUNCTION; basic++)
    sketch_add_former(type_basic(KERNEL, basic)->former);
  for (Builtin builtin = BUILTIN_TRUE; builtin < BUILTIN_COUNT; builtin++)
    sketch_add_constant(builtin_constant(KERNEL, builtin));
  text_map_put(ARENA, &names.constants, "if", builtin_constant(KERNEL, BUILTIN_IF));
  text_map_put(ARENA, &names.constants, "and", builtin_constant(KERNEL, BUILTIN_AND));
  text_map_put(ARENA, &names.constants, "or", builtin_constant(KERNEL, BUILTIN_OR));
  for (size_t i = 0; i < ARRAY_LENGTH(VARIABLES); i++)
    for (const char *letter = VARIABLES[i].letters; *letter; letter++)
      sketch_variable(text_from_bytes(ARENA, letter, 1), VARIABLES[i].type);
  declare_list();
}

static void run_in_budget(void *test) {
  basis_create(KERNEL);
  declare_names();
  ((const KernelTest *)test)->run();
}

static void run_one(void **test) {
  kernel_fixture = (KernelFixture){{.arena = ARENA}, {.budget = BUDGET}, budget_make(1, NULL), 1};
  names = (struct Names){0};
  assert_string_equal(budget_explain(budget_run(BUDGET, run_in_budget, *test)), "finished");
}

static int release(void **test) {
  (void)test;
  arena_release(ARENA);
  return 0;
}

typedef struct Group {
  const char *name;
  struct CMUnitTest *tests;
  size_t count;
  int failures;
} Group;

static void *run_group(void *context) {
  Group *group = context;
  group->failures = _cmocka_run_group_tests(group->name, group->tests, group->count, NULL, NULL);
  return NULL;
}

int kernel_tests_run(const char *name, const KernelTest *tests, size_t count) {
  Arena arena = {0};
  Group group = {name, ARENA_ARRAY(&arena, struct CMUnitTest, count), count, 1};
  for (size_t i = 0; i < count; i++)
    group.tests[i] = (struct CMUnitTest){tests[i].name, run_one, NULL, release, (void *)&tests[i]};
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, BUDGET_STACK_BYTES);
  if (pthread_create(&thread, &attributes, run_group, &group) == 0) pthread_join(thread, NULL);
  pthread_attr_destroy(&attributes);
  arena_release(&arena);
  return group.failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
