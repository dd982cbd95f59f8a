/* variable.c: binders, and what a name means. */
#include "elab/read/preterm.h"

#include "elab/known/library_name.h"
#include "elab/known/tuple_name.h"
#include "syntax/character.h"

#include <stdlib.h>

bool variable_is_capitalised(const Variable *variable) {
  return character_is_capital(character_at((Slice){variable->name, strlen(variable->name)}, 0).code);
}

bool variable_is_default_integer(const Variable *variable) {
  PreType *type = pretype_resolve(variable->type);
  bool is_random = variable->binder == BINDS_RESULT && pretype_is_function(type);
  return (is_random ? pretype_resolve(type->arguments[1]) : type)->is_default;
}

Variable *variable_hidden_by(const Variable *variable) {
  Variable *hidden = variable->shadowed;
  while (hidden && hidden->hypothesis) hidden = hidden->shadowed;
  return hidden && !hidden->is_being_defined && !hidden->in_program ? hidden : NULL;
}

Variable *variable_make(Inference *inference, const char *name, PreType *type, Span span) {
  Variable *variable = ARENA_NEW(inference->arena, Variable);
  *variable = (Variable){.name = name, .type = type, .span = span};
  return variable;
}

static TextMap *names_of(Inference *inference, const Variable *variable) {
  return variable->in_program ? &inference->program_names : &inference->term_names;
}

void variable_enter(Inference *inference, Variable *variable) {
  TextMap *names = names_of(inference, variable);
  variable->shadowed = (Variable *)text_map_get(names, variable->name);
  variable->level = inference->in_scope.count;
  text_map_put(inference->arena, names, variable->name, variable);
  VECTOR_PUSH(inference->arena, &inference->in_scope, variable);
}

void variables_leave(Inference *inference, size_t count) {
  while (inference->in_scope.count > count) {
    const Variable *variable = inference->in_scope.items[--inference->in_scope.count];
    text_map_put(inference->arena, names_of(inference, variable), variable->name, variable->shadowed);
  }
}

void variable_note_use(Inference *inference, Variable *variable, Span span) {
  if (inference->elaborator->mentions)
    VECTOR_PUSH(inference->arena, &inference->uses, (Use){.span = span, .variable = variable});
}

static Variable *bind(Inference *inference, Variable *variable, size_t first) {
  variable_enter(inference, variable);
  variable_note_use(inference, variable, variable->span);
  variable->premise_depth = inference->premise_depth;
  if (variable_hidden_by(variable)) VECTOR_PUSH(inference->arena, &inference->hiders, variable);
  if (variable->name && name_is_qualified(variable->name))
    inference_fail(inference, "syntax-error", variable->span, QUALIFIED_NEW_NAME, variable->name);
  if (variable->shadowed && variable->shadowed->level >= first)
    inference_fail(inference, "duplicate-name", variable->span, "`%s` is bound twice here", variable->name);
  return variable;
}

Variable *variable_bind(Inference *inference, const Node *node, PreType *type, size_t first) {
  Variable *variable = variable_make(inference, node->text, type, node->span);
  if (pretype_is_open(type) && variable_is_capitalised(variable))
    VECTOR_PUSH(inference->arena, &inference->capitalised, variable);
  return bind(inference, variable, first);
}

Variable *variable_bind_in_program(Inference *inference, const Node *node, size_t first) {
  PreType *type = pretype_known(inference, KNOWN_TYPE_val, node->span);
  Variable *variable = variable_make(inference, node->text, type, node->span);
  variable->in_program = true;
  return bind(inference, variable, first);
}

/* ---- Binders ---- */

static const Node *strip_ascriptions(Inference *inference, const Node *binder, PreType *type) {
  for (; binder->kind == NODE_ASCRIPTION; binder = binder->children[0])
    pretype_expect(inference, type, annotation_read(inference, binder->children[1]),
                   binder->children[1]->span);
  return binder;
}

/* Binds the names in `binder` to parts of `whole`. */
static void bind_projections(Inference *inference, const Node *binder, PreTerm *whole, size_t first) {
  binder = strip_ascriptions(inference, binder, whole->type);
  Span span = binder->span;
  if (binder->kind == NODE_NAME) variable_bind(inference, binder, whole->type, first)->projection = whole;
  if (binder->kind == NODE_UNIT)
    pretype_expect(inference, whole->type, pretype_known(inference, KNOWN_TYPE_unit, span), span);
  if (binder->kind != NODE_TUPLE) return;
  for (size_t i = 0; i + 1 < binder->count; i++) {
    PreType *pair = pretype_known(inference, KNOWN_TYPE_pair, span);
    pretype_expect(inference, whole->type, pair, span);
    if (!pair->former) return;
    PreTerm *component = CALL_KNOWN(inference, KNOWN_fst, pair->arguments[0], span, whole);
    bind_projections(inference, binder->children[i], component, first);
    whole = CALL_KNOWN(inference, KNOWN_snd, pair->arguments[1], span, whole);
  }
  bind_projections(inference, node_last(binder), whole, first);
}

Variable *variable_read_binder(Inference *inference, const Node *binder, PreType *type) {
  size_t first = inference->in_scope.count;
  binder = strip_ascriptions(inference, binder, type);
  if (binder->kind == NODE_NAME) return variable_bind(inference, binder, type, first);
  Variable *whole = variable_make(inference, tuple_name_of(inference->arena, binder), type, binder->span);
  bind_projections(inference, binder, preterm_variable(inference, whole, binder->span), first);
  return whole;
}

Variable *variable_read_binder_of(Inference *inference, Binds binder, const Node *node, PreType *type) {
  size_t first = inference->in_scope.count;
  Variable *whole = variable_read_binder(inference, node, type);
  for (size_t i = first; i < inference->in_scope.count; i++) inference->in_scope.items[i]->binder = binder;
  return whole;
}

/* ---- Names ---- */

/* A hypothesis is never a term, so it hides none: `(sorted : sorted xs)` leaves `sorted` usable. */
static Variable *variable_find(Inference *inference, const char *name) {
  Variable *variable = (Variable *)text_map_get(&inference->term_names, name);
  while (variable && variable->hypothesis) variable = variable->shadowed;
  return variable;
}

static const Local *local_find(const Local *locals, const char *name) {
  while (locals && !text_equal(locals->name, name)) locals = locals->outer;
  return locals;
}

PreType *type_of_bound_name(Inference *inference, const char *name) {
  const Variable *variable = variable_find(inference, name);
  if (variable) return variable->type;
  const Local *local = local_find(inference->locals, name);
  return local ? pretype_import(inference, local->term->type) : NULL;
}

Builtin builtin_named(const char *name) {
  if (text_equal(name, "choose")) return BUILTIN_CHOOSE;
  if (text_equal(name, "floor")) return BUILTIN_FLOOR;
  return text_equal(name, "to_real") ? BUILTIN_TO_REAL : BUILTIN_NONE;
}

void report_unknown_name(Inference *inference, const Node *node) {
  Scope *scope = inference->theory->scope;
  const char *name = node->text;
  bool is_loop = text_equal(name, "while") || text_equal(name, "for");
  if (text_map_get(&inference->program_names, name))
    inference_fail(inference, "unknown-name", node->span,
                   "`%s` is a variable of the program, and a term cannot mention it", name);
  else if (text_map_get(&inference->term_names, name))
    inference_fail(inference, "type-error", node->span, "expected a term, found the hypothesis `%s`", name);
  else if (scope->find(scope, NAMES_OF_TYPES, name))
    inference_fail_unknown(inference, DIAGNOSTIC_UNKNOWN_TERM, node,
                           text_format(inference->arena, "expected a term, found the type `%s`", name));
  else
    inference_fail_unknown(inference, DIAGNOSTIC_UNKNOWN_TERM, node,
                           text_format(inference->arena, "unknown name `%s`%s", name,
                                       is_loop ? "; a loop is a recursive `program`" : ""));
}

void refuse_scientific_notation(Inference *inference, const Node *call) {
  Scope *scope = inference->theory->scope;
  for (size_t i = 1; i < call->count; i++) {
    const Node *number = call->children[i - 1];
    const Node *name = call->children[i];
    if (number->kind == NODE_SAMPLE) number = number->children[0];
    if (number->kind != NODE_NUMBER || name->kind != NODE_NAME || number->span.end != name->span.start ||
        !strchr("eE", name->text[0]) || name->text[1 + strspn(name->text + 1, "0123456789")])
      continue;
    if (text_map_get(&inference->term_names, name->text) ||
        text_map_get(&inference->program_names, name->text) || scope->find(scope, NAMES_OF_TERMS, name->text))
      continue;
    inference_fail(inference, "unknown-name", name->span,
                   "a number has no exponent; for `1e-9` write `0.000000001`, or in a term `1 / 10 ^ 9`");
  }
}

static PreTerm *read_variable(Inference *inference, Variable *variable, Span span) {
  PreTerm *term = preterm_variable(inference, variable, span);
  variable->is_used = true;
  if (inference->premise_depth == variable->premise_depth && span.end > variable->claimed_until)
    variable->claimed_until = span.end;
  variable_note_use(inference, variable, span);
  if (variable->is_being_defined) VECTOR_PUSH(inference->arena, &inference->recursive_calls, term);
  return term;
}

/* For what has no Variable and no Entity. */
static PreTerm *note_term(Inference *inference, PreTerm *term) {
  if (inference->elaborator->mentions)
    VECTOR_PUSH(inference->arena, &inference->uses, (Use){.span = term->span, .term = term});
  return term;
}

PreTerm *read_name(Inference *inference, const Node *node) {
  Variable *variable = variable_find(inference, node->text);
  if (variable) return read_variable(inference, variable, node->span);
  const Local *local = local_find(inference->locals, node->text);
  if (local) return note_term(inference, preterm_of_term(inference, local->term, node->span));
  Scope *scope = inference->theory->scope;
  const Entity *entity = scope->find(scope, NAMES_OF_TERMS, node->text);
  if (entity) {
    mention_entity(inference->elaborator, node->span, entity);
    if (!entity->constant)
      inference_fail(inference, "type-error", node->span, "expected a term, found the %s `%s`",
                     entity->kind == ENTITY_AXIOM ? "axiom" : "theorem", node->text);
    return preterm_constant(inference, entity->constant, node->span);
  }
  Builtin builtin = builtin_named(library_name_stem(node->text));
  if (builtin != BUILTIN_NONE)
    return note_term(inference,
                     preterm_constant(inference, builtin_constant(inference->kernel, builtin), node->span));
  report_unknown_name(inference, node);
  return preterm_broken(inference, node->span);
}

static Mention mention_of_use(Inference *inference, Use use) {
  if (use.term) return (Mention){.span = use.span, .term = build_term(inference, use.term)};
  if (use.variable->entity) return (Mention){.span = use.span, .entity = use.variable->entity};
  Mention mention = {.span = use.span, .binder_kind = BINDER_IN_TERM, .binder = use.variable->span};
  if (use.variable->hypothesis)
    mention.hypothesis = use.variable->hypothesis->built;
  else
    mention.term = build_variable(inference, use.variable);
  return mention;
}

static int compare_mentions(const void *left, const void *right) {
  uint32_t first = ((const Mention *)left)->span.start;
  uint32_t second = ((const Mention *)right)->span.start;
  return (first > second) - (first < second);
}

/* Arguments are not read in order, and the type in `(x y : T)` is read twice. */
static void sort_mentions(Mentions *mentions, size_t first) {
  if (mentions->count == first) return;
  qsort(mentions->items + first, mentions->count - first, sizeof(Mention), compare_mentions);
  size_t kept = first + 1;
  for (size_t i = kept; i < mentions->count; i++)
    if (compare_mentions(&mentions->items[i], &mentions->items[kept - 1]) != 0)
      mentions->items[kept++] = mentions->items[i];
  mentions->count = kept;
}

void inference_publish_mentions(Inference *inference) {
  Mentions *mentions = inference->elaborator->mentions;
  if (!mentions) return;
  inference->leftover = LEFTOVER_UNKNOWN;
  for (size_t i = 0; i < inference->uses.count; i++) {
    Mention mention = mention_of_use(inference, inference->uses.items[i]);
    if (mention.entity || mention.term || mention.hypothesis)
      VECTOR_PUSH(inference->arena, mentions, mention);
  }
  sort_mentions(mentions, inference->first_mention);
}
