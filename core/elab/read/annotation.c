/* annotation.c: types as the user writes them. */
#include "elab/read/annotation.h"

#include "elab/known/library_name.h"
#include "elab/lint/lint.h"

static const char RANDOM_TYPE[] = "rv";

static BasicType basic_type_named(const char *name) {
  if (text_equal(name, "bool")) return TYPE_BOOL;
  if (text_equal(name, "int")) return TYPE_INT;
  if (text_equal(name, "real")) return TYPE_REAL;
  return text_equal(name, "name") ? TYPE_NAME : TYPE_OTHER;
}

static const Entity *find_type(Inference *inference, const char *name) {
  Scope *scope = inference->theory->scope;
  return scope->find(scope, NAMES_OF_TYPES, name);
}

static PreType *bad_type(Inference *inference, Span span, const char *message) {
  inference_fail(inference, "type-error", span, "%s", message);
  return pretype_open(inference, DEMAND_NONE);
}

/* A NAME, or an APPLY of one. */
typedef struct NamedType {
  const Node *name;
  size_t count;
  const Node *const *arguments;
  Span span;
} NamedType;

static bool has_arity(Inference *inference, const NamedType *named, size_t arity) {
  if (arity != named->count)
    inference_fail(inference, "type-error", named->span, "the type `%s` takes %zu argument%s, found %zu",
                   named->name->text, arity, arity == 1 ? "" : "s", named->count);
  return arity == named->count;
}

static PreType *read_pending(Inference *inference, PendingType *pending, const NamedType *named) {
  const Nodes *parameters = &pending->member->parameters;
  VECTOR_PUSH(inference->arena, &pending->uses, named->name->span);
  if (!has_arity(inference, named, parameters->count)) return pretype_open(inference, DEMAND_NONE);
  for (size_t i = 0; i < named->count; i++) {
    const Node *argument = named->arguments[i];
    if (argument->kind != NODE_TYPE_VARIABLE || !text_equal(argument->text, parameters->items[i]->text))
      inference_fail(inference, "bad-definition", argument->span,
                     "expected `%s`: inside its own declaration, `%s` takes exactly its parameters",
                     parameters->items[i]->text, named->name->text);
  }
  return pretype_import(inference, pending->self);
}

/* `type`, with the arguments of `call` in the places of its former's parameters. */
static PreType *expand(Inference *inference, const Type *type, const PreType *call) {
  if (!type->has_variable) return pretype_import(inference, type);
  if (!type->former) {
    size_t index = 0;
    while (!type_equal(call->former->generic->arguments[index], type)) index++;
    return call->arguments[index];
  }
  budget_descend(inference->arena->budget);
  PreType *expanded = pretype_of_former(inference, type->former);
  for (uint32_t i = 0; i < type->former->arity; i++)
    expanded->arguments[i] = expand(inference, type->arguments[i], call);
  budget_ascend(inference->arena->budget);
  return expanded;
}

static PreType *read_declared(Inference *inference, const Entity *entity, const NamedType *named) {
  mention_entity(inference->elaborator, named->name->span, entity);
  lint_type_name(inference, named->name->text, named->name->span);
  if (!has_arity(inference, named, entity->former->arity)) return pretype_open(inference, DEMAND_NONE);
  PreType *type = pretype_of_former(inference, entity->former);
  for (size_t i = 0; i < named->count; i++)
    type->arguments[i] = annotation_read(inference, named->arguments[i]);
  return entity->expansion ? expand(inference, entity->expansion, type) : type;
}

/* For the types of other provers. */
static const char *advice_on_type(const char *name) {
  static const char *const COUNTERPARTS[][2] = {
      {"nat", "; use `int`, with a hypothesis such as `0 <= n`"},
      {"Nat", "; use `int`, with a hypothesis such as `0 <= n`"},
      {"Int", "; use `int`"},
      {"Z", "; use `int`"},
      {"Real", "; use `real`"},
      {"Bool", "; use `bool`"},
      {"List", "; use `list`"},
      {"Prop", "; use `bool` for a fact, or `prop` for an assertion"},
      {"iProp", "; use `prop`"},
  };
  for (size_t i = 0; i < ARRAY_LENGTH(COUNTERPARTS); i++)
    if (text_equal(name, COUNTERPARTS[i][0])) return COUNTERPARTS[i][1];
  return "";
}

static PreType *read_named(Inference *inference, const NamedType *named) {
  const char *name = named->name->text;
  for (size_t i = 0; i < inference->pending_type_count; i++)
    if (text_equal(inference->pending_types[i].member->name->text, name))
      return read_pending(inference, &inference->pending_types[i], named);
  const Entity *entity = find_type(inference, name);
  if (entity) return read_declared(inference, entity, named);
  BasicType basic = basic_type_named(library_name_stem(name));
  if (basic != TYPE_OTHER) {
    if (has_arity(inference, named, 0)) return pretype_basic(inference, basic);
  } else if (text_equal(library_name_stem(name), RANDOM_TYPE)) {
    if (has_arity(inference, named, 1))
      return pretype_random(inference, annotation_read(inference, named->arguments[0]), named->span);
  } else {
    inference_fail_unknown(inference, DIAGNOSTIC_UNKNOWN_TYPE, named->name,
                           text_format(inference->arena, "unknown type `%s`%s", name, advice_on_type(name)));
  }
  return pretype_open(inference, DEMAND_NONE);
}

/* The parser nests `a * b * c` to the left, and tuples nest to the right. */
static PreType *read_product(Inference *inference, const Node *node) {
  PreType *type = annotation_read(inference, node->children[1]);
  for (;;) {
    const Node *left = node->children[0];
    bool continues = left->kind == NODE_BINARY && left->symbol == TOKEN_STAR && !left->parenthesized;
    PreType *first = annotation_read(inference, continues ? left->children[1] : left);
    PreType *pair = pretype_known(inference, KNOWN_TYPE_pair, node->symbol_span);
    if (!pair->former) return pair;
    pair->arguments[0] = first;
    pair->arguments[1] = type;
    if (!continues) return pair;
    type = pair;
    node = left;
  }
}

static PreType *read_type_variable(Inference *inference, const Node *node) {
  if (inference->pending_type_count > 0 && !text_map_get(&inference->type_names, node->text))
    inference_fail(inference, "bad-definition", node->span,
                   "`%s` is not a parameter of this type; add it after the type's name", node->text);
  return pretype_import(inference, type_variable(inference->kernel, node->text));
}

PreType *annotation_read(Inference *inference, const Node *node) {
  budget_spend(inference->arena->budget, 1);
  switch (node->kind) {
  case NODE_HOLE: return pretype_open(inference, DEMAND_NONE);
  case NODE_TYPE_VARIABLE: return read_type_variable(inference, node);
  case NODE_NAME: return read_named(inference, &(NamedType){node, 0, node->children, node->span});
  case NODE_APPLY:
    if (node->children[0]->kind != NODE_NAME)
      return bad_type(inference, node->children[0]->span, "expected the name of a type, as in `list int`");
    return read_named(inference,
                      &(NamedType){node->children[0], node->count - 1, node->children + 1, node->span});
  case NODE_BINARY:
    if (node->symbol == TOKEN_STAR) return read_product(inference, node);
    if (node->symbol == TOKEN_ARROW) {
      PreType *domain = annotation_read(inference, node->children[0]);
      return pretype_function(inference, domain, annotation_read(inference, node->children[1]));
    }
    break;
  default: break;
  }
  return bad_type(inference, node->span, "expected a type, found a term");
}

bool annotation_names_type(Inference *inference, const char *name) {
  const char *stem = library_name_stem(name);
  return find_type(inference, name) || basic_type_named(stem) != TYPE_OTHER || text_equal(stem, RANDOM_TYPE);
}

static bool names_a_term(Inference *inference, const char *name) {
  Scope *scope = inference->theory->scope;
  return text_map_get(&inference->term_names, name) || scope->find(scope, NAMES_OF_TERMS, name);
}

/* The library's other types, such as `name` and `pair`, are no part of the language. */
static bool is_type_of_language(const char *name) {
  static const char *const NAMES[] = {"bool", "int",     "real", "unit",   "loc",  "val",      "expr",
                                      "prop", "outcome", "list", "option", "dist", RANDOM_TYPE};
  for (size_t i = 0; i < ARRAY_LENGTH(NAMES); i++)
    if (text_equal(name, NAMES[i])) return true;
  return false;
}

static const Entity *find_own(Scope *scope, Namespace space, const char *name) {
  const Entity *entity = scope->find(scope, space, name);
  return entity != scope->find_in_library(scope, space, name) ? entity : NULL;
}

/* A truth or a predicate of the user's hides such a type, so that a new one turns no hypothesis into a
 * variable. */
static bool hides_library_type(Inference *inference, const char *name) {
  Scope *scope = inference->theory->scope;
  if (is_type_of_language(name) || find_own(scope, NAMES_OF_TYPES, name)) return false;
  PreType *type = type_of_bound_name(inference, name);
  const Entity *entity = type ? NULL : find_own(scope, NAMES_OF_TERMS, name);
  if (entity && entity->constant) type = pretype_instantiate(inference, entity->constant->type);
  while (type && pretype_is_function(type)) type = pretype_resolve(type)->arguments[1];
  return type && pretype_sort(inference, type) == SORT_BOOL;
}

bool annotation_is_type(Inference *inference, const Node *node) {
  if (node->kind == NODE_TYPE_VARIABLE || node->kind == NODE_HOLE) return true;
  if (node->kind == NODE_NAME)
    return annotation_names_type(inference, node->text) ? !hides_library_type(inference, node->text)
                                                        : !names_a_term(inference, node->text);
  bool is_operator = node->kind == NODE_BINARY && (node->symbol == TOKEN_STAR || node->symbol == TOKEN_ARROW);
  if (!is_operator && node->kind != NODE_APPLY) return false;
  for (size_t i = 0; i < node->count; i++)
    if (!annotation_is_type(inference, node->children[i])) return false;
  return true;
}
