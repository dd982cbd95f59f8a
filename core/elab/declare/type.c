/* type.c: datatypes, abbreviations, and the library's abstract and subset types. */
#include "elab/declare/declarer.h"

#include "elab/known/data.h"
#include "elab/read/annotation.h"

static Types read_parameters(Inference *inference, const Member *member) {
  Types parameters = {0};
  for (size_t i = 0; i < member->parameters.count; i++) {
    const Node *parameter = member->parameters.items[i];
    if (text_map_get(&inference->type_names, parameter->text))
      inference_fail(inference, "duplicate-name", parameter->span, "`%s` is bound twice here",
                     parameter->text);
    VECTOR_PUSH(inference->arena, &parameters, type_variable(inference->kernel, parameter->text));
    pretype_import(inference, parameters.items[i]);
  }
  return parameters;
}

static Entity *declare_former(Declarer *declarer, const TypeFormer *former, Span span) {
  Entity *entity = declare(declarer, ENTITY_TYPE, former->name, span);
  entity->former = former;
  mention_entity(declarer->inference->elaborator, span, entity);
  return entity;
}

/* ---- Datatypes ---- */

static bool has_same_parameters(const Member *left, const Member *right) {
  if (left->parameters.count != right->parameters.count) return false;
  for (size_t i = 0; i < left->parameters.count; i++)
    if (!text_equal(left->parameters.items[i]->text, right->parameters.items[i]->text)) return false;
  return true;
}

static void start_pending_types(Inference *inference, const Declaration *declaration) {
  inference->pending_type_count = declaration->members.count;
  inference->pending_types = ARENA_ARRAY(inference->arena, PendingType, declaration->members.count);
  for (size_t i = 0; i < declaration->members.count; i++) {
    const Member *member = &declaration->members.items[i];
    if (!has_same_parameters(member, &declaration->members.items[0]))
      inference_fail(inference, "bad-definition", member->name->span,
                     "types that `and` joins must have the same parameters");
    /* No written type variable lacks the quote. */
    inference->pending_types[i] =
        (PendingType){.member = member, .self = type_variable(inference->kernel, member->name->text)};
  }
}

static const char *former_spelling(Inference *inference, const Type *type) {
  return known_type_is(inference->theory, type, KNOWN_TYPE_pair)
             ? "*"
             : scope_name_of_type(inference->theory->scope, type->former);
}

static const Type *read_field(Inference *inference, const Node *node) {
  const Type *type = pretype_export(inference, annotation_read(inference, node), node->span);
  for (size_t i = 0; type && type->former && i < inference->pending_type_count; i++)
    if (type_contains(type, inference->pending_types[i].self))
      inference_fail(inference, "bad-definition", node->span,
                     "`%s` recurs through `%s`; a field must be the type itself or not mention it",
                     inference->pending_types[i].member->name->text, former_spelling(inference, type));
  return type;
}

static DatatypeSpec read_datatype(Inference *inference, const PendingType *pending) {
  const Member *member = pending->member;
  ConstructorSpec *constructors = ARENA_ARRAY(inference->arena, ConstructorSpec, member->constructors.count);
  for (size_t i = 0; i < member->constructors.count; i++) {
    const ConstructorSyntax *syntax = &member->constructors.items[i];
    constructors[i].name = syntax->name->text;
    for (size_t j = 0; j < syntax->fields.count; j++)
      VECTOR_PUSH(inference->arena, &constructors[i].fields, read_field(inference, syntax->fields.items[j]));
  }
  return (DatatypeSpec){member->name->text, pending->self, member->constructors.count, constructors};
}

static void declare_datatype(Declarer *declarer, const PendingType *pending, const TypeFormer *former) {
  Entity *entity = declare_former(declarer, former, pending->member->name->span);
  if (!declarer->inference->theory->scope->is_library)
    entity->hint_keys[0] = datatype_key(declarer->keeper.arena, former->name);
  for (size_t i = 0; i < pending->uses.count; i++)
    mention_entity(declarer->inference->elaborator, pending->uses.items[i], entity);
  for (uint32_t i = 0; i < former->constructor_count; i++)
    declare_constant(declarer, ENTITY_CONSTANT, former->constructors[i],
                     pending->member->constructors.items[i].name->span);
}

/* As in `type t = list int`, where the writer most likely meant the type `list`. */
static void warn_of_type_as_constructor(Inference *inference, const Member *member) {
  if (member->constructors.count != 1 || member->has_leading_bar) return;
  const Node *name = member->constructors.items[0].name;
  if (text_equal(name->text, member->name->text) || !annotation_names_type(inference, name->text)) return;
  inference_warn(inference, FIX_NONE, name->span,
                 "this declares a datatype with a constructor `%s`; write `:=` for `=` to make `%s` another "
                 "name for a type, or `| %s` to keep the constructor",
                 name->text, member->name->text, name->text);
}

static void declare_datatypes(Declarer *declarer) {
  Inference *inference = declarer->inference;
  size_t count = declarer->declaration->members.count;
  Types parameters = read_parameters(inference, &declarer->declaration->members.items[0]);
  start_pending_types(inference, declarer->declaration);
  DatatypeSpec *specs = ARENA_ARRAY(inference->arena, DatatypeSpec, count);
  for (size_t i = 0; i < count; i++) specs[i] = read_datatype(inference, &inference->pending_types[i]);
  if (inference->failed) return;
  if (count == 1) warn_of_type_as_constructor(inference, inference->pending_types[0].member);
  const TypeFormer **formers = ARENA_ARRAY(inference->arena, const TypeFormer *, count);
  Refusal refusal = define_datatypes(declarer_keeper(declarer), &parameters, count, specs, formers);
  const Node *name = inference->pending_types[refusal.index].member->name;
  if (refusal.kind == REFUSAL_EMPTY_TYPE)
    inference_fail(inference, "bad-definition", name->span,
                   "the type `%s` is empty: it needs a constructor that does not recur", name->text);
  else if (refusal.kind != REFUSAL_NONE)
    inference_fail(inference, "bad-definition", name->span, "the kernel refuses the type `%s`", name->text);
  if (inference->failed) return;
  for (size_t i = 0; i < count; i++) declare_datatype(declarer, &inference->pending_types[i], formers[i]);
  if (!inference->theory->scope->is_library) declare_coercions(declarer, count, formers);
}

/* ---- Abbreviations. They are expanded where they are read, so no term holds their formers. ---- */

static void declare_abbreviation(Declarer *declarer, const Member *member) {
  Inference *inference = declarer->inference;
  Types parameters = read_parameters(inference, member);
  start_pending_types(inference, declarer->declaration);
  const Type *type = pretype_export(inference, annotation_read(inference, member->type), member->type->span);
  if (inference->pending_types[0].uses.count > 0)
    inference_fail(inference, "bad-definition", inference->pending_types[0].uses.items[0],
                   "the abbreviation `%s` cannot mention itself; a recursive type needs constructors, as in "
                   "`type tree = Leaf | Node tree tree`",
                   member->name->text);
  if (inference->failed) return;
  Kernel *keeper = declarer_keeper(declarer);
  const TypeFormer *former = define_abstract_type(keeper, member->name->text, &parameters);
  declare_former(declarer, former, member->name->span)->expansion = type_copy(keeper, type);
}

static const Member *first_abbreviation(const Declaration *declaration) {
  for (size_t i = 0; i < declaration->members.count; i++)
    if (declaration->members.items[i].type) return &declaration->members.items[i];
  return NULL;
}

/* ---- Subset types ---- */

static const Entity *find_term_entity(Inference *inference, const Node *name) {
  Scope *scope = inference->theory->scope;
  const Entity *entity = scope->find(scope, NAMES_OF_TERMS, name->text);
  if (entity)
    mention_entity(inference->elaborator, name->span, entity);
  else
    report_unknown_name(inference, name);
  return entity;
}

/* The witness theorem, with its type variables renamed to the parameters, in order of appearance. */
static const Theorem *at_parameters(Kernel *kernel, const Theorem *theorem, const Types *parameters) {
  Types variables = {0};
  type_collect_variables(kernel, theorem_conclusion(theorem)->argument->type, &variables);
  Substitution renaming = {0};
  for (size_t i = 0; i < variables.count && i < parameters->count; i++)
    VECTOR_PUSH(kernel->arena, &renaming.types, (TypeBinding){variables.items[i], parameters->items[i]});
  return theorem_instantiate(kernel, &renaming, theorem);
}

static void declare_fact(Declarer *declarer, const Node *type_name, const char *suffix,
                         const Theorem *theorem) {
  const char *name = text_format(declarer->inference->arena, "%s_%s", type_name->text, suffix);
  declare(declarer, ENTITY_THEOREM, name, type_name->span)->theorem = theorem;
}

static void declare_subset(Declarer *declarer, const Member *member) {
  Inference *inference = declarer->inference;
  const Node *name = member->name;
  SubsetSpec spec = {.name = name->text,
                     .abstraction_name = text_format(inference->arena, "%s_abs", name->text),
                     .representation_name = text_format(inference->arena, "%s_rep", name->text),
                     .parameters = read_parameters(inference, member)};
  const Entity *predicate = find_term_entity(inference, member->predicate);
  const Theorem *witness = entity_theorem(inference->kernel, find_term_entity(inference, member->witness));
  if (inference->failed) return;
  if (!witness || !term_is_call(theorem_conclusion(witness), predicate->constant, 1, NULL)) {
    inference_fail(inference, "bad-definition", member->witness->span,
                   "expected a theorem that states `%s …` of one value", predicate->name);
    return;
  }
  spec.inhabited = at_parameters(inference->kernel, witness, &spec.parameters);
  spec.predicate = theorem_conclusion(spec.inhabited)->function;
  spec.witness = theorem_conclusion(spec.inhabited)->argument;
  Subset subset = {0};
  if (define_subset(declarer_keeper(declarer), &spec, &subset).kind != REFUSAL_NONE) {
    inference_fail(inference, "bad-definition", name->span,
                   "`%s` needs a parameter for each type variable of `%s`", name->text, predicate->name);
    return;
  }
  declare_former(declarer, subset.former, name->span);
  declare(declarer, ENTITY_CONSTANT, spec.abstraction_name, name->span)->constant = subset.abstraction;
  declare(declarer, ENTITY_CONSTANT, spec.representation_name, name->span)->constant = subset.representation;
  declare_fact(declarer, name, "rep_holds", subset.holds);
  declare_fact(declarer, name, "abs_rep", subset.onto);
  declare_fact(declarer, name, "rep_abs", subset.inverse);
}

static void declare_abstract(Declarer *declarer, const Member *member) {
  Types parameters = read_parameters(declarer->inference, member);
  if (declarer->inference->failed) return;
  declare_former(declarer, define_abstract_type(declarer_keeper(declarer), member->name->text, &parameters),
                 member->name->span);
}

void declare_types(Declarer *declarer) {
  const Declaration *declaration = declarer->declaration;
  const Member *member = &declaration->members.items[0];
  bool is_abstract = declaration_attribute(declaration, "abstract");
  bool is_subset = declaration_attribute(declaration, "subset");
  declarer->inference->leftover = LEFTOVER_ERROR;
  const Member *abbreviation = first_abbreviation(declaration);
  if (abbreviation && declaration->members.count > 1)
    inference_fail(declarer->inference, "bad-definition", abbreviation->name->span,
                   "`and` cannot join an abbreviation; give `%s` a `type` declaration of its own",
                   abbreviation->name->text);
  else if (!is_abstract && !is_subset && abbreviation)
    declare_abbreviation(declarer, member);
  else if (!is_abstract && !is_subset)
    declare_datatypes(declarer);
  else if (declaration->members.count > 1 || member->constructors.count > 0 || abbreviation ||
           is_subset != (member->predicate != NULL))
    inference_fail(declarer->inference, "bad-definition", member->name->span,
                   "expected `@abstract type t` or `@subset type t = predicate by theorem`");
  else if (is_subset)
    declare_subset(declarer, member);
  else
    declare_abstract(declarer, member);
}
