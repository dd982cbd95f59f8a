/* coercion.c: the coercion of a user's datatype to `val`, and the proofs of its laws. */
#include "elab/declare/declarer.h"

#include "elab/known/data.h"
#include "elab/known/hint.h"
#include "kernel/basis.h"
#include "kernel/relocate.h"

/* A type of any size is declared. So the definitions, and then the proofs, each get this much work at most,
 * and a huge type goes without. */
enum { COERCION_WORK = 2000000 };

/* In bytes. A longer name would not fit a tag. */
enum { LONGEST_NAME = 10000 };

/* Datatypes that `and` joins. */
typedef struct Family {
  Declarer *declarer;
  Theory *theory;
  Kernel *kernel;
  size_t count;
  const TypeFormer *const *formers;
  Terms parameters; /* A variable for the embedding of each type parameter that a field uses. */
  Terms coercions;  /* Of each member, applied to those. */
  Terms decoders;   /* Their left inverses. */
  bool has_coercions;
  Terms outside; /* The embeddings of the fields that are no members, once each. */
} Family;

/* The index of the member, or the family's count. */
static size_t member_of(const Family *family, const Type *type) {
  size_t index = 0;
  while (index < family->count && family->formers[index] != type->former) index++;
  budget_spend(family->kernel->arena->budget, (int64_t)index / 8);
  return index;
}

static const Term *field_embedding(const Family *family, const Type *type) {
  size_t member = member_of(family, type);
  return member < family->count ? family->coercions.items[member]
                                : embedding_given(family->theory, family->parameters, type);
}

static const Term *call(Kernel *kernel, const Term *function, Terms arguments) {
  return term_apply_all(kernel, function, arguments.count, arguments.items);
}

static const Term *lambdas(Kernel *kernel, Terms variables, const Term *body) {
  while (variables.count) body = term_lambda(kernel, variables.items[--variables.count], body);
  return body;
}

static Terms fresh_fields(Kernel *kernel, const Constant *constructor) {
  Terms fields = {0};
  for (const Type *rest = constructor->type; type_domain(rest); rest = type_range(rest))
    VECTOR_PUSH(kernel->arena, &fields, term_variable(kernel, "x", type_domain(rest)));
  return fields;
}

/* ---- Which embeddings it needs ---- */

static void require_parameters(Family *family, const Type *type) {
  Theory *theory = family->theory;
  if (!type->has_variable) return;
  if (!type->former && !embedding_given(theory, family->parameters, type)) {
    const Type *embeds = type_function(family->kernel, type, known_type(theory, KNOWN_TYPE_val, NULL, NULL));
    VECTOR_PUSH(family->kernel->arena, &family->parameters, term_variable(family->kernel, "embed", embeds));
  }
  const Constant *coercion = type->former ? coercion_of(theory, type->former) : NULL;
  for (uint32_t i = 0; coercion && i < type->former->arity; i++)
    if (coercion_uses_parameter(coercion, i)) require_parameters(family, type->arguments[i]);
}

static size_t outside_index(const Family *family, const Term *embedding) {
  size_t index = 0;
  while (index < family->outside.count &&
         !term_equal(family->kernel, family->outside.items[index], embedding))
    index++;
  return index;
}

static bool add_field(Family *family, const Type *type) {
  if (member_of(family, type) < family->count) return true;
  require_parameters(family, type);
  const Term *embedding = field_embedding(family, type);
  if (embedding && outside_index(family, embedding) == family->outside.count)
    VECTOR_PUSH(family->kernel->arena, &family->outside, embedding);
  return embedding != NULL;
}

static bool add_fields(Family *family) {
  for (size_t i = 0; i < family->count; i++)
    for (uint32_t j = 0; j < family->formers[i]->constructor_count; j++) {
      const Constant *constructor = family->formers[i]->constructors[j];
      if (strlen(constructor->name) + strlen(constructor->datatype->name) > LONGEST_NAME) return false;
      for (const Type *rest = constructor->type; type_domain(rest); rest = type_range(rest))
        if (!add_field(family, type_domain(rest))) return false;
    }
  return true;
}

/* ---- Definitions ---- */

typedef const Term *BodyRule(const Family *family, const TypeFormer *former, const Term *argument);

static const Term *coercion_body(const Family *family, const TypeFormer *former, const Term *argument) {
  Kernel *kernel = family->kernel;
  Terms parts = {0};
  VECTOR_PUSH(kernel->arena, &parts, argument);
  for (uint32_t i = 0; i < former->constructor_count; i++) {
    Terms fields = fresh_fields(kernel, former->constructors[i]);
    Terms values = {0};
    for (size_t j = 0; j < fields.count; j++)
      VECTOR_PUSH(kernel->arena, &values,
                  term_apply(kernel, field_embedding(family, fields.items[j]->type), fields.items[j]));
    VECTOR_PUSH(kernel->arena, &parts,
                lambdas(kernel, fields, data_value(family->theory, former->constructors[i], values)));
  }
  return term_call(kernel, former->cases, parts.count, parts.items);
}

static const Term *anything(Kernel *kernel, const Type *type) {
  return term_unary(kernel, BUILTIN_CHOOSE,
                    term_lambda(kernel, term_variable(kernel, "x", type), term_bool(kernel, true)));
}

/* `match value with | VPair halves => body | _ => anything end` */
static const Term *on_pair(const Family *family, const Term *value, Terms halves, const Term *body) {
  Kernel *kernel = family->kernel;
  const TypeFormer *former = value->type->former;
  const Term *other = anything(kernel, body->type);
  Terms parts = {0};
  VECTOR_PUSH(kernel->arena, &parts, value);
  for (uint32_t i = 0; i < former->constructor_count; i++) {
    bool is_pair = former->constructors[i] == known_constant(family->theory, KNOWN_VPair);
    VECTOR_PUSH(kernel->arena, &parts,
                is_pair ? lambdas(kernel, halves, body)
                        : lambdas(kernel, fresh_fields(kernel, former->constructors[i]), other));
  }
  return term_call(kernel, former->cases, parts.count, parts.items);
}

static Terms fresh_halves(const Family *family) {
  const Type *value = known_type(family->theory, KNOWN_TYPE_val, NULL, NULL);
  const Term *halves[] = {term_variable(family->kernel, "a", value),
                          term_variable(family->kernel, "b", value)};
  return (Terms){arena_copy(family->kernel->arena, halves, sizeof halves), 2, 2};
}

/* `partial`, applied to what the tuple `fields` holds. */
static const Term *decode_fields(const Family *family, const Term *partial, const Term *fields) {
  const Type *type = type_domain(partial->type);
  if (!type) return partial;
  bool is_last = !type_domain(type_range(partial->type));
  Terms halves = fresh_halves(family);
  const Term *value = is_last ? fields : halves.items[0];
  size_t member = member_of(family, type);
  partial =
      term_apply(family->kernel, partial,
                 member < family->count
                     ? term_apply(family->kernel, family->decoders.items[member], value)
                     : KNOWN_CALL(family->theory, KNOWN_preimage, field_embedding(family, type), value));
  return is_last ? partial : on_pair(family, fields, halves, decode_fields(family, partial, halves.items[1]));
}

/* Decoding one constructor passes the tags of all later ones, so those are computed beforehand. */
static const Term *computed_tag(const Family *family, const Constant *constructor) {
  Kernel *kernel = family->kernel;
  const Term *tag =
      term_numeral(kernel, constructor_tag(family->theory, constructor), type_basic(kernel, TYPE_INT));
  const Term *equation =
      theorem_conclusion(theorem_compute(kernel, KNOWN_CALL(family->theory, KNOWN_VTag, tag), NULL, NULL));
  return equation ? equation->argument : NULL;
}

static const Term *decoder_body(const Family *family, const TypeFormer *former, const Term *argument) {
  Kernel *kernel = family->kernel;
  Terms halves = fresh_halves(family);
  const Term *body = anything(kernel, former->generic);
  for (uint32_t i = 0; i < former->constructor_count; i++) {
    const Constant *constructor = former->constructors[i];
    const Term *choice[] = {
        term_binary(kernel, BUILTIN_EQUAL, halves.items[0], computed_tag(family, constructor)),
        decode_fields(family, term_constant(kernel, constructor, constructor->type), halves.items[1]), body};
    body = term_call(kernel, builtin_constant(kernel, BUILTIN_IF), ARRAY_LENGTH(choice), choice);
  }
  return on_pair(family, argument, halves, body);
}

/* Defines the coercions, or else the decoders. While their bodies are made, they are variables. */
static bool define_family(Family *family, Kernel *keeper, bool decodes) {
  Kernel *kernel = family->kernel;
  Terms *functions = decodes ? &family->decoders : &family->coercions;
  const Type *value = known_type(family->theory, KNOWN_TYPE_val, NULL, NULL);
  FunctionSpec *specs = ARENA_ARRAY(kernel->arena, FunctionSpec, family->count);
  for (size_t i = 0; i < family->count; i++) {
    const Type *own = family->formers[i]->generic;
    const Type *type = decodes ? type_function(kernel, value, own) : type_function(kernel, own, value);
    for (size_t j = family->parameters.count; j-- > 0;)
      type = type_function(kernel, family->parameters.items[j]->type, type);
    const char *name =
        text_format(kernel->arena, "%s.%s", family->formers[i]->name, decodes ? "decoder" : "coercion");
    uint32_t index = (uint32_t)family->parameters.count;
    specs[i] = (FunctionSpec){.self = term_variable(kernel, name, type), .arity = index + 1, .index = index};
    VECTOR_PUSH(kernel->arena, functions, call(kernel, specs[i].self, family->parameters));
  }
  BodyRule *rule = decodes ? decoder_body : coercion_body;
  for (size_t i = 0; i < family->count; i++) {
    const Term *argument = term_fresh_argument(kernel, functions->items[i], "x");
    specs[i].body = lambdas(kernel, family->parameters,
                            term_lambda(kernel, argument, rule(family, family->formers[i], argument)));
  }
  const Constant **constants = ARENA_ARRAY(kernel->arena, const Constant *, family->count);
  if (keeper->last_id < kernel->last_id) keeper->last_id = kernel->last_id;
  if (define_opaque_functions(keeper, family->count, specs, constants).kind != REFUSAL_NONE) return false;
  for (size_t i = 0; i < family->count; i++)
    functions->items[i] =
        call(kernel, term_constant(kernel, constants[i], constants[i]->type), family->parameters);
  return true;
}

/* ---- Proofs ---- */

/* The theorem at a value of its outer `forall`, whose type may instantiate it. */
static const Theorem *at(Kernel *kernel, const Theorem *theorem, const Term *value) {
  if (!theorem || !value) return NULL;
  Substitution instance = {0};
  type_match(kernel, type_domain(theorem_conclusion(theorem)->argument->type), value->type, &instance.types);
  return theorem_specialise(kernel, theorem_instantiate(kernel, &instance, theorem), value);
}

/* The library's lemma about a function, at `function`. Its later `forall`s have the right types then. */
static const Theorem *lemma_at(const Family *family, KnownName name, const Term *function) {
  return at(family->kernel, known_theorem(family->theory, name), function);
}

static const Theorem *conjunct(Kernel *kernel, Law side, const Theorem *conjunction) {
  const Term *parts[2];
  if (!term_is(theorem_conclusion(conjunction), BUILTIN_AND, parts)) return NULL;
  return theorem_mp(kernel, at(kernel, at(kernel, theorem_law(kernel, side), parts[0]), parts[1]),
                    conjunction);
}

/* That each embedding of an outside field is `injective`, or `comparable`. */
typedef struct Premise {
  const Term *whole;
  const Theorem **parts; /* Each assumes the whole. */
} Premise;

static Premise assume_of_outside(const Family *family, KnownName property) {
  Kernel *kernel = family->kernel;
  Premise premise = {term_bool(kernel, true),
                     ARENA_ARRAY(kernel->arena, const Theorem *, family->outside.count)};
  for (size_t i = family->outside.count; i-- > 0;)
    premise.whole = term_binary(
        kernel, BUILTIN_AND, KNOWN_CALL(family->theory, property, family->outside.items[i]), premise.whole);
  const Theorem *rest = theorem_assume(kernel, premise.whole);
  for (size_t i = 0; i < family->outside.count; i++, rest = conjunct(kernel, LAW_AND_RIGHT, rest))
    premise.parts[i] = conjunct(kernel, LAW_AND_LEFT, rest);
  return premise;
}

/* A claim about every value of the family, to be proved by induction. */
typedef struct Claim {
  KnownName property;  /* What it needs of the outside fields. */
  KnownName for_field; /* From that property of an embedding, the claim about each of its arguments. */
  const Term *(*statement)(const Family *family, const Term *value);
  /* The claim about a constructor, from those about its fields. */
  const Theorem *(*step)(const Family *family, const Term *value, Theorems fields);
} Claim;

static const Term *coerced(const Family *family, const Term *value) {
  return term_apply(family->kernel, field_embedding(family, value->type), value);
}

static const Term *decoding_statement(const Family *family, const Term *value) {
  const Term *decoder = family->decoders.items[member_of(family, value->type)];
  return term_binary(family->kernel, BUILTIN_EQUAL,
                     term_apply(family->kernel, decoder, coerced(family, value)), value);
}

static bool unfolds_encoding(void *context, const Constant *constant) {
  const Family *family = context;
  for (size_t i = 0; i < family->count; i++)
    if (constant == term_head(family->coercions.items[i])->constant ||
        constant == term_head(family->decoders.items[i])->constant)
      return true;
  return constant == known_constant(family->theory, KNOWN_has_function) ||
         constant == known_constant(family->theory, KNOWN_VData) ||
         constant == known_constant(family->theory, KNOWN_VTag);
}

static const Theorem *computed(const Family *family, const Term *term) {
  return theorem_compute_opaque(family->kernel, term, unfolds_encoding, (void *)family);
}

static const Theorem *decoding_step(const Family *family, const Term *value, Theorems fields) {
  Kernel *kernel = family->kernel;
  const Theorem *rebuilt = theorem_refl(kernel, term_head(value));
  for (size_t i = 0; i < fields.count; i++) rebuilt = theorem_congruence(kernel, rebuilt, fields.items[i]);
  return theorem_trans(kernel, computed(family, decoding_statement(family, value)->function->argument),
                       rebuilt);
}

static const Term *comparing_statement(const Family *family, const Term *value) {
  const Term *test = KNOWN_CALL(family->theory, KNOWN_has_function, coerced(family, value));
  return term_binary(family->kernel, BUILTIN_EQUAL, test, term_bool(family->kernel, false));
}

/* The test of the whole computes to the disjunction of those of the fields, some of which compute further. */
static const Theorem *comparing_step(const Family *family, const Term *value, Theorems fields) {
  Kernel *kernel = family->kernel;
  const Theorem *any =
      fields.count ? fields.items[--fields.count] : theorem_refl(kernel, term_bool(kernel, false));
  const Theorem *either =
      theorem_refl(kernel, term_call(kernel, builtin_constant(kernel, BUILTIN_OR), 0, NULL));
  while (fields.count)
    any = theorem_congruence(kernel, theorem_congruence(kernel, either, fields.items[--fields.count]), any);
  const Term *sides[2];
  if (!term_is(theorem_conclusion(any), BUILTIN_EQUAL, sides)) return NULL;
  const Theorem *parts = prove_by_computing(kernel, comparing_statement(family, value)->function->argument,
                                            sides[0], unfolds_encoding, (void *)family);
  return theorem_trans(kernel, theorem_trans(kernel, parts, any), computed(family, sides[1]));
}

static const Theorem *prove_case(const Family *family, const Claim *claim, const Premise *premise,
                                 const Constant *constructor) {
  Kernel *kernel = family->kernel;
  Terms fields = fresh_fields(kernel, constructor);
  Theorems known = {0};
  for (size_t i = 0; i < fields.count; i++) {
    const Term *field = fields.items[i];
    const Theorem *fact = NULL;
    if (member_of(family, field->type) < family->count) {
      fact = theorem_assume(kernel, claim->statement(family, field));
    } else {
      const Term *embedding = field_embedding(family, field->type);
      fact = theorem_mp(kernel, lemma_at(family, claim->for_field, embedding),
                        premise->parts[outside_index(family, embedding)]);
      fact = theorem_specialise(kernel, fact, field);
    }
    VECTOR_PUSH(kernel->arena, &known, fact);
  }
  const Theorem *theorem =
      claim->step(family, call(kernel, term_constant(kernel, constructor, constructor->type), fields), known);
  for (size_t i = fields.count; i-- > 0;)
    if (member_of(family, fields.items[i]->type) < family->count)
      theorem = theorem_discharge(kernel, theorem_conclusion(known.items[i]), theorem);
  for (size_t i = fields.count; i-- > 0;) theorem = theorem_generalise(kernel, fields.items[i], theorem);
  return theorem;
}

/* For each member, `forall x. claim x` under the premise. */
static Theorems prove_by_induction(const Family *family, const Claim *claim, const Premise *premise) {
  Kernel *kernel = family->kernel;
  Terms predicates = {0};
  Theorems cases = {0};
  for (size_t i = 0; i < family->count; i++) {
    const Term *value = term_variable(kernel, "x", family->formers[i]->generic);
    VECTOR_PUSH(kernel->arena, &predicates, term_lambda(kernel, value, claim->statement(family, value)));
    for (uint32_t j = 0; j < family->formers[i]->constructor_count; j++)
      VECTOR_PUSH(kernel->arena, &cases,
                  prove_case(family, claim, premise, family->formers[i]->constructors[j]));
  }
  Theorems results = {0};
  for (size_t i = 0; i < family->count; i++) {
    const Theorem *theorem = theorem_induction(kernel, family->formers[i]);
    for (size_t j = 0; j < predicates.count; j++)
      theorem = theorem_specialise(kernel, theorem, predicates.items[j]);
    for (size_t j = 0; j < cases.count; j++) theorem = theorem_mp(kernel, theorem, cases.items[j]);
    VECTOR_PUSH(kernel->arena, &results, theorem);
  }
  return results;
}

/* ---- Declaring ---- */

static void declare_law(const Family *family, size_t member, const Theorem *law) {
  Declarer *declarer = family->declarer;
  Kernel *kernel = family->kernel;
  for (size_t i = family->parameters.count; i-- > 0;)
    law = theorem_generalise(kernel, family->parameters.items[i], law);
  law = relocate_theorem(&(Relocation){.kernel = kernel, .keep = declarer->keeper.arena}, law);
  if (!law) return;
  const Node *name = declarer->declaration->members.items[member].name;
  const char *hidden = text_format(kernel->arena, "%s.law%zu", name->text, declarer->declared.count);
  Entity *entity = declare(declarer, ENTITY_THEOREM, hidden, name->span);
  entity->theorem = law;
  entity->is_internal = true;
  hint_file_theorem(family->theory, declarer->keeper.arena, "simp", theorem_conclusion(law), entity);
}

static void declare_laws(void *context) {
  static const Claim DECODING = {KNOWN_injective, KNOWN_preimage_image, decoding_statement, decoding_step};
  static const Claim COMPARING = {KNOWN_comparable, KNOWN_comparable_elim, comparing_statement,
                                  comparing_step};
  Family *family = context;
  Kernel *kernel = family->kernel;
  if (!define_family(family, kernel, true)) return;
  Premise injective = assume_of_outside(family, DECODING.property);
  Premise comparable = assume_of_outside(family, COMPARING.property);
  Theorems decoded = prove_by_induction(family, &DECODING, &injective);
  Theorems compared = prove_by_induction(family, &COMPARING, &comparable);
  for (size_t i = 0; i < family->count; i++) {
    const Term *coercion = family->coercions.items[i];
    const Theorem *definition = theorem_definition(kernel, term_head(coercion)->constant);
    for (size_t j = 0; j < family->parameters.count; j++)
      definition = theorem_congruence(kernel, definition, theorem_refl(kernel, family->parameters.items[j]));
    const Term *values[] = {theorem_conclusion(definition)->argument, family->decoders.items[i],
                            injective.whole, comparable.whole};
    const Theorem *laws = lemma_at(family, KNOWN_coercion_laws, coercion);
    for (size_t j = 0; j < ARRAY_LENGTH(values); j++) laws = theorem_specialise(kernel, laws, values[j]);
    laws = theorem_mp(kernel, laws, definition);
    laws = theorem_mp(kernel, laws, theorem_discharge(kernel, injective.whole, decoded.items[i]));
    laws = theorem_mp(kernel, laws, theorem_discharge(kernel, comparable.whole, compared.items[i]));
    for (; term_is(theorem_conclusion(laws), BUILTIN_AND, NULL); laws = conjunct(kernel, LAW_AND_RIGHT, laws))
      declare_law(family, i, conjunct(kernel, LAW_AND_LEFT, laws));
    declare_law(family, i, laws);
  }
}

static void define_coercions(void *context) {
  Family *family = context;
  family->has_coercions =
      add_fields(family) && define_family(family, declarer_keeper(family->declarer), false);
}

static void attempt(Family *family, BudgetTask *task) {
  Budget *budget = family->kernel->arena->budget;
  int64_t share = budget->work_left / 4;
  budget_attempt(budget, share < COERCION_WORK ? share : COERCION_WORK, task, family);
}

void declare_coercions(Declarer *declarer, size_t count, const TypeFormer *const *formers) {
  Theory *theory = declarer->inference->theory;
  Family family = {
      .declarer = declarer, .theory = theory, .kernel = theory->kernel, .count = count, .formers = formers};
  if (known_entity(theory, KNOWN_coercion_laws)) attempt(&family, define_coercions);
  if (!family.has_coercions) return;
  for (size_t i = 0; i < count; i++) {
    const Constant *constant = term_head(family.coercions.items[i])->constant;
    Entity *entity = declare(declarer, ENTITY_CONSTANT, constant->name,
                             declarer->declaration->members.items[i].name->span);
    entity->constant = constant;
    entity->hint_keys[0] = coercion_key(declarer->keeper.arena, formers[i]->name);
    entity->is_internal = true;
  }
  declare_defining_theorems(declarer);
  attempt(&family, declare_laws);
}
