#include "elab/known/data.h"

#include "base/map.h"
#include "base/text.h"

/* By their tags. */
static const KnownName LIBRARY_CONSTRUCTORS[] = {KNOWN_Nil, KNOWN_Cons, KNOWN_None, KNOWN_Some};

/* How many constructors deep a value is searched for its type. A long list has a coerced tail, or has no
 * type. */
enum { TYPING_DEPTH_LIMIT = 8 };

const char *datatype_key(Arena *arena, const char *name) {
  return text_format(arena, "datatype %s", name);
}

const char *coercion_key(Arena *arena, const char *name) {
  return text_format(arena, "coercion %s", name);
}

static Entities filed_under(Theory *theory, const char *key) {
  return theory->scope->hints(theory->scope, theory->kernel->arena, key);
}

/* ---- Constructors ---- */

bool is_user_datatype(Theory *theory, const TypeFormer *former) {
  if (!former || former->constructor_count == 0) return false;
  Entities namesakes = filed_under(theory, datatype_key(theory->kernel->arena, former->name));
  for (size_t i = 0; i < namesakes.count; i++)
    if (namesakes.items[i]->former == former) return true;
  return false;
}

bool is_data_constructor(Theory *theory, const Constant *constant) {
  if (!constant || constant->kind != CONSTANT_CONSTRUCTOR) return false;
  const TypeFormer *former = constant->datatype;
  return former == known_former(theory, KNOWN_TYPE_list) ||
         former == known_former(theory, KNOWN_TYPE_option) || is_user_datatype(theory, former);
}

/* Keeps apart two files' types of one name, unless their constructors are alike too. Every tag takes one, so
 * it reads only the first few. */
static uint32_t digest_of(const TypeFormer *former) {
  enum { DIGESTED_CONSTRUCTORS = 32 };
  uint32_t digest = former->constructor_count;
  for (uint32_t i = 0; i < former->constructor_count && i < DIGESTED_CONSTRUCTORS; i++)
    digest =
        hash_mix(hash_mix(digest, text_hash(former->constructors[i]->name)), former->constructors[i]->arity);
  return digest;
}

static const char *tag_text(Arena *arena, const Constant *constructor) {
  const TypeFormer *former = constructor->datatype;
  return text_format(arena, "%s.%s/%u/%x", former->name, constructor->name, constructor->arity,
                     digest_of(former));
}

const Number *constructor_tag(Theory *theory, const Constant *constructor) {
  Arena *arena = theory->kernel->arena;
  for (size_t i = 0; i < ARRAY_LENGTH(LIBRARY_CONSTRUCTORS); i++)
    if (constructor == known_constant(theory, LIBRARY_CONSTRUCTORS[i]))
      return number_from_long(arena, (long)i);
  return number_from_bytes(arena, tag_text(arena, constructor));
}

static const Constant *constructor_spelt(Arena *arena, const TypeFormer *former, const char *text) {
  const char *name = text + strlen(former->name) + 1;
  for (uint32_t i = 0; i < former->constructor_count; i++) {
    const Constant *constructor = former->constructors[i];
    if (text_starts_with(name, constructor->name) && text_equal(tag_text(arena, constructor), text))
      return constructor;
  }
  return NULL;
}

const Constant *tag_constructor(Theory *theory, const Number *tag) {
  Arena *arena = theory->kernel->arena;
  long small = 0;
  if (!tag || !number_is_whole(tag) || number_sign(tag) < 0) return NULL;
  if (number_to_long(tag, &small) && small < (long)ARRAY_LENGTH(LIBRARY_CONSTRUCTORS))
    return known_constant(theory, LIBRARY_CONSTRUCTORS[small]);
  const char *text = number_to_bytes(arena, tag);
  const char *dot = strchr(text, '.');
  if (!dot) return NULL;
  Entities types =
      filed_under(theory, datatype_key(arena, text_from_bytes(arena, text, (size_t)(dot - text))));
  const Constant *found = NULL;
  for (size_t i = types.count; !found && i-- > 0;)
    found = constructor_spelt(arena, types.items[i]->former, text);
  return found;
}

/* ---- Coercions ---- */

/* The type that a function takes last. */
static const Type *last_domain(const Type *type) {
  while (type_domain(type_range(type))) type = type_range(type);
  return type_domain(type);
}

const Constant *coercion_of(Theory *theory, const TypeFormer *former) {
  if (!former || former->constructor_count == 0) return NULL;
  if (former == known_former(theory, KNOWN_TYPE_list)) return known_constant(theory, KNOWN_VList);
  if (former == known_former(theory, KNOWN_TYPE_option)) return known_constant(theory, KNOWN_VOption);
  if (former == known_former(theory, KNOWN_TYPE_pair)) return known_constant(theory, KNOWN_VTuple);
  Entities namesakes = filed_under(theory, coercion_key(theory->kernel->arena, former->name));
  for (size_t i = 0; i < namesakes.count; i++)
    if (last_domain(namesakes.items[i]->constant->type)->former == former)
      return namesakes.items[i]->constant;
  return NULL;
}

bool is_coercion(Theory *theory, const Constant *constant) {
  if (!constant || !constant_definition(constant)->body) return false;
  const Type *result = constant->type;
  while (type_range(result)) result = type_range(result);
  return result != constant->type && known_type_is(theory, result, KNOWN_TYPE_val) &&
         coercion_of(theory, last_domain(constant->type)->former) == constant;
}

bool coercion_uses_parameter(const Constant *coercion, size_t index) {
  const Type *parameter = last_domain(coercion->type)->arguments[index];
  for (const Type *rest = coercion->type; type_domain(type_domain(rest)); rest = type_range(rest))
    if (type_equal(type_domain(type_domain(rest)), parameter)) return true;
  return false;
}

static const Term *scalar_embedding(Theory *theory, const Type *type) {
  Kernel *kernel = theory->kernel;
  if (known_type_is(theory, type, KNOWN_TYPE_val) || known_type_is(theory, type, KNOWN_TYPE_unit)) {
    const Term *value = term_variable(kernel, "v", type);
    bool is_unit = known_type_is(theory, type, KNOWN_TYPE_unit);
    return term_lambda(kernel, value, is_unit ? known_call(theory, KNOWN_VUnit, 0, NULL) : value);
  }
  if (type_is(type, TYPE_INT)) return known_call(theory, KNOWN_VInt, 0, NULL);
  if (type_is(type, TYPE_REAL)) return known_call(theory, KNOWN_VNum, 0, NULL);
  if (type_is(type, TYPE_BOOL)) return known_call(theory, KNOWN_VBool, 0, NULL);
  return known_type_is(theory, type, KNOWN_TYPE_loc) ? known_call(theory, KNOWN_VLoc, 0, NULL) : NULL;
}

const Term *embedding_given(Theory *theory, Terms given, const Type *type) {
  Kernel *kernel = theory->kernel;
  if (!type) return NULL;
  budget_spend(kernel->arena->budget, 1);
  for (size_t i = 0; i < given.count; i++)
    if (type_equal(type_domain(given.items[i]->type), type)) return given.items[i];
  const Term *embedding = scalar_embedding(theory, type);
  const Constant *coercion = embedding ? NULL : coercion_of(theory, type->former);
  if (!coercion) return embedding;
  TypeBindings instance = {0};
  type_match(kernel, last_domain(coercion->type), type, &instance);
  embedding = term_constant(kernel, coercion, type_substitute(kernel, &instance, coercion->type));
  budget_descend(kernel->arena->budget);
  while (embedding && type_domain(type_domain(embedding->type)))
    embedding = term_apply(kernel, embedding,
                           embedding_given(theory, given, type_domain(type_domain(embedding->type))));
  budget_ascend(kernel->arena->budget);
  return embedding;
}

const Term *embedding_of_type(Theory *theory, const Type *type) {
  return embedding_given(theory, (Terms){0}, type);
}

/* ---- Values ---- */

static const Constant *head_constant_of(const Term *term) {
  const Term *head = term_head(term);
  return head && head->kind == TERM_CONSTANT ? head->constant : NULL;
}

const Term *data_value(Theory *theory, const Constant *constructor, Terms values) {
  Kernel *kernel = theory->kernel;
  const Term *fields = values.count ? values.items[--values.count] : known_call(theory, KNOWN_VUnit, 0, NULL);
  while (values.count) fields = KNOWN_CALL(theory, KNOWN_VPair, values.items[--values.count], fields);
  return KNOWN_CALL(theory, KNOWN_VData,
                    term_numeral(kernel, constructor_tag(theory, constructor), type_basic(kernel, TYPE_INT)),
                    fields);
}

/* The inverse of data_value. NULL if the value is no such term. */
static const Constant *data_parts(Theory *theory, const Term *value, Terms *values) {
  const Term *parts[2];
  if (!known_is_call(theory, value, KNOWN_VData, 2, parts) || parts[0]->kind != TERM_NUMERAL) return NULL;
  const Constant *constructor = tag_constructor(theory, parts[0]->number);
  for (uint32_t i = 0; constructor && i < constructor->arity; i++) {
    bool is_last = i + 1 == constructor->arity;
    if (!is_last && !known_is_call(theory, parts[1], KNOWN_VPair, 2, parts)) return NULL;
    VECTOR_PUSH(theory->kernel->arena, values, parts[is_last]);
  }
  return constructor;
}

static const Term *pair_preimage(Theory *theory, const Term *const *embeddings, const Term *const *halves) {
  const Term *first = value_preimage(theory, embeddings[0], halves[0]);
  const Term *second = first ? value_preimage(theory, embeddings[1], halves[1]) : NULL;
  const Term *whole = NULL;
  bool is_split = second && known_is_call(theory, first, KNOWN_fst, 1, &whole) &&
                  term_equal(theory->kernel, second, KNOWN_CALL(theory, KNOWN_snd, whole));
  return is_split ? whole : KNOWN_CALL(theory, KNOWN_Pair, first, second);
}

static const Term *data_preimage(Theory *theory, const Term *embedding, const Term *value) {
  Kernel *kernel = theory->kernel;
  const Type *type = type_domain(embedding->type);
  Terms values = {0};
  const Constant *found = data_parts(theory, value, &values);
  if (!found || !type->former || !text_equal(type->former->name, found->datatype->name)) return NULL;
  /* Types that are declared alike share their tags. */
  const Constant *constructor =
      constructor_spelt(kernel->arena, type->former, tag_text(kernel->arena, found));
  if (!constructor) return NULL;
  TypeBindings instance = {0};
  type_match(kernel, type->former->generic, type, &instance);
  const Term *term =
      term_constant(kernel, constructor, type_substitute(kernel, &instance, constructor->type));
  Terms given = term_arguments(kernel, embedding);
  for (size_t i = 0; term && i < values.count; i++)
    term = term_apply(
        kernel, term,
        value_preimage(theory, embedding_given(theory, given, type_domain(term->type)), values.items[i]));
  return term;
}

const Term *value_preimage(Theory *theory, const Term *embedding, const Term *value) {
  Kernel *kernel = theory->kernel;
  const Term *parts[2];
  const Term *halves[2];
  if (!embedding || !value) return NULL;
  const Type *type = type_domain(embedding->type);
  if (value->kind == TERM_APPLY && term_equal(kernel, value->function, embedding)) return value->argument;
  if (known_type_is(theory, type, KNOWN_TYPE_val)) return value;
  /* Any list is a list of values, which is what a result is when nothing tells the type of its elements. */
  if (known_is_call(theory, embedding, KNOWN_VList, 1, parts) &&
      known_type_is(theory, type_domain(parts[0]->type), KNOWN_TYPE_val) &&
      known_is_call(theory, value, KNOWN_VList, 2, parts))
    return KNOWN_CALL(theory, KNOWN_map, parts[0], parts[1]);
  if (known_type_is(theory, type, KNOWN_TYPE_unit))
    return known_is_call(theory, value, KNOWN_VUnit, 0, NULL) ? known_call(theory, KNOWN_Unit, 0, NULL)
                                                              : NULL;
  if (type_is(type, TYPE_REAL) && known_is_call(theory, value, KNOWN_VInt, 1, parts))
    return parts[0]->kind == TERM_NUMERAL ? term_numeral(kernel, parts[0]->number, type)
                                          : term_unary(kernel, BUILTIN_TO_REAL, parts[0]);
  if (type_is(type, TYPE_INT) && known_is_call(theory, value, KNOWN_VNum, 1, parts))
    return parts[0]->kind == TERM_NUMERAL ? term_numeral(kernel, parts[0]->number, type) : NULL;
  const Term *opened = value;
  /* A coerced constructor of another type, such as a list of integers among lists of reals. */
  if (!known_is_call(theory, value, KNOWN_VPair, 2, NULL) &&
      !known_is_call(theory, value, KNOWN_VData, 2, NULL)) {
    const Term *equation = theorem_conclusion(open_coerced(theory, value));
    if (!equation) return NULL;
    opened = equation->argument;
  }
  budget_descend(kernel->arena->budget);
  bool is_pair = known_is_call(theory, embedding, KNOWN_VTuple, 2, parts) &&
                 known_is_call(theory, opened, KNOWN_VPair, 2, halves);
  const Term *term =
      is_pair ? pair_preimage(theory, parts, halves) : data_preimage(theory, embedding, opened);
  budget_ascend(kernel->arena->budget);
  return term;
}

typedef struct Typing {
  Theory *theory;
  bool is_too_deep;
} Typing;

static void match_value_type(Typing *typing, const Type *pattern, const Term *value, TypeBindings *bindings,
                             size_t depth);

/* With type variables where nothing tells, as for the elements of `[]`. NULL if it lies too deep. */
static const Type *type_of_value(Typing *typing, const Term *value, size_t depth) {
  Theory *theory = typing->theory;
  const Term *parts[2];
  budget_spend(theory->kernel->arena->budget, 1);
  if (known_is_call(theory, value, KNOWN_VUnit, 0, NULL))
    return known_type(theory, KNOWN_TYPE_unit, NULL, NULL);
  if (known_is_call(theory, value, KNOWN_VPair, 2, parts))
    return known_type(theory, KNOWN_TYPE_pair, type_of_value(typing, parts[0], depth),
                      type_of_value(typing, parts[1], depth));
  Terms values = {0};
  const Constant *constructor = data_parts(theory, value, &values);
  if (!constructor) {
    const Term *scalar = value->kind == TERM_APPLY ? scalar_embedding(theory, value->argument->type) : NULL;
    bool is_embedded = scalar ? term_equal(theory->kernel, scalar, value->function)
                              : is_coercion(theory, head_constant_of(value));
    return is_embedded ? value->argument->type : value->type;
  }
  typing->is_too_deep |= depth >= TYPING_DEPTH_LIMIT;
  if (typing->is_too_deep) return NULL;
  TypeBindings bindings = {0};
  Types fields = {0};
  for (const Type *rest = constructor->type; type_domain(rest); rest = type_range(rest))
    VECTOR_PUSH(theory->kernel->arena, &fields, type_domain(rest));
  while (fields.count && values.count)
    match_value_type(typing, fields.items[--fields.count], values.items[--values.count], &bindings,
                     depth + 1);
  return type_substitute(theory->kernel, &bindings, constructor->datatype->generic);
}

/* The first field that tells a parameter decides it; value_preimage then tries the others against that. */
static void match_value_type(Typing *typing, const Type *pattern, const Term *value, TypeBindings *bindings,
                             size_t depth) {
  const Type *type = type_of_value(typing, value, depth);
  TypeBindings extended = *bindings;
  if (type && !type->has_variable && type_match(typing->theory->kernel, pattern, type, &extended))
    *bindings = extended;
}

const Term *value_as_coerced(Theory *theory, const Term *value) {
  if (!value) return NULL;
  const Term *embedding = embedding_of_type(theory, type_of_value(&(Typing){.theory = theory}, value, 0));
  const Term *coerced = term_apply(theory->kernel, embedding, value_preimage(theory, embedding, value));
  return coerced ? coerced : value;
}

static bool unfolds_embedding(void *context, const Constant *constant) {
  Theory *theory = context;
  return constant == known_constant(theory, KNOWN_VInt) || constant == known_constant(theory, KNOWN_fst) ||
         constant == known_constant(theory, KNOWN_snd) || is_coercion(theory, constant);
}

const Theorem *prove_by_computing(Kernel *kernel, const Term *left, const Term *right, UnfoldFilter *filter,
                                  void *context) {
  const Theorem *first = theorem_compute_opaque(kernel, left, filter, context);
  return theorem_trans(kernel, first,
                       theorem_symm(kernel, theorem_compute_opaque(kernel, right, filter, context)));
}

const Theorem *prove_same_value(Theory *theory, const Term *left, const Term *right) {
  if (left && right && term_equal(theory->kernel, left, right)) return theorem_refl(theory->kernel, left);
  return prove_by_computing(theory->kernel, left, right, unfolds_embedding, theory);
}

static bool unfolds_only(void *context, const Constant *constant) {
  return constant == *(const Constant **)context;
}

/* `fst (a, b)` is `a`, but `fst p` stays. */
static bool unfolds_tuple(void *context, const Constant *constant) {
  return constant == known_constant(context, KNOWN_VTuple) ||
         constant == known_constant(context, KNOWN_fst) || constant == known_constant(context, KNOWN_snd);
}

/* `function` at a new variable for each of `arguments`, which `values` then binds. */
static const Term *at_variables_for(Kernel *kernel, const Term *function, Terms arguments,
                                    Substitution *values) {
  for (size_t i = 0; i < arguments.count; i++) {
    const Term *variable = term_fresh_argument(kernel, function, "x");
    VECTOR_PUSH(kernel->arena, &values->terms, (TermBinding){variable, arguments.items[i]});
    function = term_apply(kernel, function, variable);
  }
  return function;
}

/* The equation is computed on variables, so that the fields stay coerced terms and cost nothing. */
const Theorem *open_coerced(Theory *theory, const Term *value) {
  Kernel *kernel = theory->kernel;
  const Constant *coercion = head_constant_of(value);
  if (!is_coercion(theory, coercion) || type_domain(value->type)) return NULL;
  const Constant *constructor = head_constant_of(value->argument);
  bool is_constructed = constructor && constructor->kind == CONSTANT_CONSTRUCTOR;
  if (!is_constructed && coercion != known_constant(theory, KNOWN_VTuple)) return NULL;
  Substitution values = {0};
  const Term *general = is_constructed ? at_variables_for(kernel, term_head(value->argument),
                                                          term_arguments(kernel, value->argument), &values)
                                       : value->argument;
  const Term *embedding =
      at_variables_for(kernel, term_head(value), term_arguments(kernel, value->function), &values);
  const Term *call = term_apply(kernel, embedding, general);
  const Theorem *equation = constructor == known_constant(theory, KNOWN_Pair)
                                ? theorem_compute_opaque(kernel, call, unfolds_tuple, theory)
                                : theorem_compute_opaque(kernel, call, unfolds_only, &coercion);
  return theorem_instantiate(kernel, &values, equation);
}

const Term *undecided_part(Theory *theory, const Term *value) {
  const Term *parts[3];
  const Term *inner = is_coercion(theory, head_constant_of(value)) ? value->argument : NULL;
  return term_is(inner ? inner : value, BUILTIN_IF, parts) ? parts[0] : inner;
}

bool is_evident_value(Theory *theory, const Term *value) {
  const Term *parts[2];
  const Constant *head = head_constant_of(value);
  if (known_is_call(theory, value, KNOWN_VPair, 2, parts))
    return is_evident_value(theory, parts[0]) && is_evident_value(theory, parts[1]);
  return head && (head->kind == CONSTANT_CONSTRUCTOR || head == known_constant(theory, KNOWN_VInt) ||
                  head == known_constant(theory, KNOWN_VData) || is_coercion(theory, head));
}

/* ---- Patterns ---- */

const Term *pattern_of_path(Theory *theory, const Term *path) {
  const Term *any = known_call(theory, KNOWN_PAny, 0, NULL);
  const Term *pattern = known_call(theory, KNOWN_PName, 0, NULL);
  for (const Term *parts[2]; known_is_call(theory, path, KNOWN_Cons, 2, parts); path = parts[1])
    pattern = term_is(parts[0], BUILTIN_TRUE, NULL) ? KNOWN_CALL(theory, KNOWN_PPair, pattern, any)
                                                    : KNOWN_CALL(theory, KNOWN_PPair, any, pattern);
  return pattern;
}

/* As notation coerces a pair that is no element or field. */
static const Term *with_pairs_opened(Theory *theory, const Term *value) {
  const Term *parts[3];
  const Term *halves[2];
  if (!known_is_call(theory, value, KNOWN_VTuple, 3, parts)) return value;
  if (!known_is_call(theory, parts[2], KNOWN_Pair, 2, halves)) {
    halves[0] = KNOWN_CALL(theory, KNOWN_fst, parts[2]);
    halves[1] = KNOWN_CALL(theory, KNOWN_snd, parts[2]);
  }
  for (size_t i = 0; i < 2; i++)
    halves[i] = with_pairs_opened(theory, term_apply(theory->kernel, parts[i], halves[i]));
  return known_call(theory, KNOWN_VPair, 2, halves);
}

static bool unfolds_projection(void *context, const Constant *constant) {
  return constant == known_constant(context, KNOWN_part_of) ||
         constant == known_constant(context, KNOWN_unary_result) ||
         constant == known_constant(context, KNOWN_VData) || unfolds_tuple(context, constant);
}

const Theorem *prove_part(Theory *theory, const Term *path, const Term *value, const Term *part) {
  return prove_by_computing(theory->kernel, KNOWN_CALL(theory, KNOWN_part_of, path, value),
                            KNOWN_CALL(theory, KNOWN_Some, with_pairs_opened(theory, part)),
                            unfolds_projection, theory);
}
