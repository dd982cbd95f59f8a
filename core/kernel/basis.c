#include "kernel/internal.h"

#include "base/text.h"

/* A signature lists the argument types, then the result: b bool, i int, r real, a 'a, n 'num, P 'a -> bool.
 */
static const struct {
  const char *name, *signature;
} BUILTINS[BUILTIN_COUNT] = {
    [BUILTIN_TRUE] = {"true", "b"},        [BUILTIN_FALSE] = {"false", "b"},
    [BUILTIN_EQUAL] = {"=", "aab"},        [BUILTIN_IMPLIES] = {"->", "bbb"},
    [BUILTIN_AND] = {"/\\", "bbb"},        [BUILTIN_OR] = {"\\/", "bbb"},
    [BUILTIN_NOT] = {"not", "bb"},         [BUILTIN_FORALL] = {"forall", "Pb"},
    [BUILTIN_EXISTS] = {"exists", "Pb"},   [BUILTIN_CHOOSE] = {"choose", "Pa"},
    [BUILTIN_ADD] = {"+", "nnn"},          [BUILTIN_SUBTRACT] = {"-", "nnn"},
    [BUILTIN_MULTIPLY] = {"*", "nnn"},     [BUILTIN_NEGATE] = {"negate", "nn"},
    [BUILTIN_POWER] = {"^", "nin"},        [BUILTIN_LESS] = {"<", "nnb"},
    [BUILTIN_AT_MOST] = {"<=", "nnb"},     [BUILTIN_DIVIDE] = {"/", "rrr"},
    [BUILTIN_DIV] = {"div", "iii"},        [BUILTIN_MOD] = {"mod", "iii"},
    [BUILTIN_TO_REAL] = {"to_real", "ir"}, [BUILTIN_FLOOR] = {"floor", "ri"},
};

/* In prefix notation, where brackets only help the eye. A binder is followed by its variable. The variables
 * and numerals are those of LETTERS. */
static const char *const LAWS[LAW_COUNT] = {
    [LAW_TRUTH] = "true",
    [LAW_ABSURD] = "-> false p",
    [LAW_NOT_INTRO] = "-> (-> p false) (not p)",
    [LAW_NOT_ELIM] = "-> (not p) (-> p false)",
    [LAW_CONTRADICTION] = "-> (-> (not p) false) p",
    [LAW_IFF_INTRO] = "-> (-> p q) (-> (-> q p) (= p q))",
    [LAW_AND_INTRO] = "-> p (-> q (/\\ p q))",
    [LAW_AND_LEFT] = "-> (/\\ p q) p",
    [LAW_AND_RIGHT] = "-> (/\\ p q) q",
    [LAW_OR_LEFT] = "-> p (\\/ p q)",
    [LAW_OR_RIGHT] = "-> q (\\/ p q)",
    [LAW_OR_ELIM] = "-> (\\/ p q) (-> (-> p r) (-> (-> q r) r))",
    [LAW_EXISTS_INTRO] = "-> (P x) (exists x (P x))",
    [LAW_EXISTS_ELIM] = "-> (exists x (P x)) (-> (forall x (-> (P x) q)) q)",
    [LAW_CHOICE] = "-> (P x) (P (choose x (P x)))",
    [LAW_INT_ANTISYMMETRY] = "-> (<= m n) (-> (<= n m) (= m n))",
    [LAW_INT_INDUCTION] =
        ("-> (forall n (-> (<= 0 n) (-> (forall m (-> (<= 0 m) (-> (< m n) (Q m)))) (Q n))))"
         "   (forall n (-> (<= 0 n) (Q n)))"),
    [LAW_INT_POWER_BASE] = "-> (<= n 0) (= (^ m n) 1)",
    [LAW_INT_POWER_STEP] = "-> (< 0 n) (= (^ m n) (* m (^ m (- n 1))))",
    [LAW_DIV_MOD] = "= m (+ (* n (div m n)) (mod m n))",
    [LAW_DIV_ZERO] = "= (div m 0) 0",
    [LAW_MOD_NONNEGATIVE] = "-> (not (= n 0)) (<= 0 (mod m n))",
    [LAW_MOD_BELOW_POSITIVE] = "-> (< 0 n) (< (mod m n) n)",
    [LAW_MOD_BELOW_NEGATIVE] = "-> (< n 0) (< (mod m n) (negate n))",
    [LAW_REAL_ANTISYMMETRY] = "-> (<= u v) (-> (<= v u) (= u v))",
    [LAW_REAL_POWER_BASE] = "-> (<= n 0) (= (^ u n) 1.0)",
    [LAW_REAL_POWER_STEP] = "-> (< 0 n) (= (^ u n) (* u (^ u (- n 1))))",
    [LAW_PRODUCT_POSITIVE] = "-> (< 0.0 u) (-> (< 0.0 v) (< 0.0 (* u v)))",
    [LAW_INVERSE] = "-> (not (= u 0.0)) (= (* u (/ 1.0 u)) 1.0)",
    [LAW_FLOOR_BELOW] = "<= (to_real (floor u)) u",
    [LAW_FLOOR_ABOVE] = "< u (+ (to_real (floor u)) 1.0)",
};

static const struct {
  const char *name, *signature;
} LETTERS[] = {{"p", "b"}, {"q", "b"},  {"r", "b"},  {"x", "a"}, {"m", "i"}, {"n", "i"},   {"u", "r"},
               {"v", "r"}, {"P", "ab"}, {"Q", "ib"}, {"0", "i"}, {"1", "i"}, {"0.0", "r"}, {"1.0", "r"}};

static const Type *read_signature(Kernel *kernel, const char *signature) {
  const Type *first = NULL;
  switch (signature[0]) {
  case 'b': first = type_basic(kernel, TYPE_BOOL); break;
  case 'i': first = type_basic(kernel, TYPE_INT); break;
  case 'r': first = type_basic(kernel, TYPE_REAL); break;
  case 'P': first = read_signature(kernel, "ab"); break;
  default: first = type_variable(kernel, signature[0] == 'n' ? "'num" : "'a");
  }
  return signature[1] ? type_function(kernel, first, read_signature(kernel, signature + 1)) : first;
}

typedef struct LawReader {
  Kernel *kernel;
  const char *rest;
  const Term *letters[ARRAY_LENGTH(LETTERS)];
} LawReader;

static const Term *read_law(LawReader *reader);

static const Term *read_call(LawReader *reader, const Constant *constant) {
  const Term *arguments[2] = {NULL, NULL};
  for (uint32_t i = 0; i < constant->arity && i < ARRAY_LENGTH(arguments); i++)
    arguments[i] = read_law(reader);
  if (type_is(type_domain(constant->type), TYPE_FUNCTION))
    arguments[0] = term_lambda(reader->kernel, arguments[0], read_law(reader));
  return term_call(reader->kernel, constant, constant->arity, arguments);
}

static const Term *read_law(LawReader *reader) {
  Kernel *kernel = reader->kernel;
  reader->rest += strspn(reader->rest, " ()");
  const char *word = text_from_bytes(kernel->arena, reader->rest, strcspn(reader->rest, " ()"));
  reader->rest += strlen(word);
  for (size_t i = 0; i < ARRAY_LENGTH(LETTERS); i++) {
    if (!text_equal(word, LETTERS[i].name)) continue;
    const Term *letter = reader->letters[i];
    return type_domain(letter->type) ? term_apply(kernel, letter, read_law(reader)) : letter;
  }
  for (Builtin builtin = BUILTIN_TRUE; builtin < BUILTIN_COUNT; builtin++)
    if (text_equal(word, builtin_constant(kernel, builtin)->name))
      return read_call(reader, builtin_constant(kernel, builtin));
  return NULL;
}

static void add_laws(Kernel *kernel, Basis *basis) {
  LawReader reader = {.kernel = kernel};
  for (size_t i = 0; i < ARRAY_LENGTH(LETTERS); i++) {
    const Type *type = read_signature(kernel, LETTERS[i].signature);
    const Number *number = number_parse(kernel->arena, LETTERS[i].name, strlen(LETTERS[i].name));
    reader.letters[i] =
        number ? term_numeral(kernel, number, type) : term_variable(kernel, LETTERS[i].name, type);
  }
  for (Law law = 0; law < LAW_COUNT; law++) {
    reader.rest = LAWS[law];
    const Term *statement = read_law(&reader);
    Terms variables = {0};
    term_collect_variables(kernel, statement, &variables);
    while (variables.count) statement = term_forall(kernel, variables.items[--variables.count], statement);
    basis->laws[law] = statement;
  }
}

static TypeFormer *add_former(Kernel *kernel, Basis *basis, BasicType basic, const char *name) {
  const Type *two[] = {type_variable(kernel, "'a"), type_variable(kernel, "'b")};
  TypeFormer *former = ARENA_NEW(kernel->arena, TypeFormer);
  *former = (TypeFormer){.name = name, .basic = basic, .arity = basic == TYPE_FUNCTION ? 2 : 0};
  former->generic = type_apply(kernel, former, two);
  basis->formers[basic] = former;
  return former;
}

static void add_constants(Kernel *kernel, Basis *basis, TypeFormer *truth) {
  for (Builtin builtin = 0; builtin < BUILTIN_COUNT; builtin++) {
    const char *signature = BUILTINS[builtin].signature;
    if (!signature) continue;
    Constant *constant =
        constant_make(kernel, BUILTINS[builtin].name, read_signature(kernel, signature), CONSTANT_ABSTRACT);
    constant->builtin = builtin;
    constant->arity = (uint32_t)strlen(signature) - 1;
    basis->constants[builtin] = constant;
    if (builtin != BUILTIN_TRUE && builtin != BUILTIN_FALSE) continue;
    constant->kind = CONSTANT_CONSTRUCTOR;
    constant->datatype = truth;
    constant->index = builtin - BUILTIN_TRUE;
    basis->truth_values[builtin == BUILTIN_TRUE] = term_constant(kernel, constant, constant->type);
  }
}

void basis_create(Kernel *kernel) {
  Basis *basis = ARENA_NEW(kernel->arena, Basis);
  kernel->basis = basis;
  TypeFormer *truth = add_former(kernel, basis, TYPE_BOOL, "bool");
  add_former(kernel, basis, TYPE_INT, "int");
  add_former(kernel, basis, TYPE_REAL, "real");
  add_former(kernel, basis, TYPE_NAME, "name");
  add_former(kernel, basis, TYPE_FUNCTION, "->");
  add_constants(kernel, basis, truth);
  truth->constructor_count = 2;
  truth->constructors =
      arena_copy(kernel->arena, &basis->constants[BUILTIN_TRUE], 2 * sizeof(const Constant *));
  Constant *conditional = datatype_add_cases(kernel, truth);
  conditional->builtin = BUILTIN_IF;
  basis->constants[BUILTIN_IF] = conditional;
  datatypes_add_induction(kernel, 1, &truth);
  add_laws(kernel, basis);
}

const Theorem *theorem_law(Kernel *kernel, Law law) {
  return law < LAW_COUNT ? theorem_make(kernel, kernel->basis->laws[law], NULL, NULL) : NULL;
}
