/* The edits that give a bound variable another type or another name. */
#include "document/query/fixer.h"

#include <ctype.h>

/* ---- Types ---- */

/* SIZE_MAX if this declaration's text does not show one. */
static size_t binder_of(const Fixer *fixer) {
  TokenNumbers binders = binders_in_scope(fixer->request, 0, fixer->first);
  const char *name = fixer_text(fixer, fixer->first, fixer->first);
  for (size_t i = binders.count; i-- > 0;)
    if (text_equal(fixer_text(fixer, binders.items[i], binders.items[i]), name)) return binders.items[i];
  return SIZE_MAX;
}

static size_t last_of_type(const EditorRequest *request, size_t colon) {
  size_t last = colon;
  for (int depth = 0;; last++) {
    TokenKind kind = request_token_kind(request, last + 1);
    depth += bracket_direction(kind);
    if (depth < 0 || kind == TOKEN_EOF || kind == TOKEN_DOT || kind == TOKEN_FAT_ARROW) return last;
  }
}

/* The names around a binder, and the last token of the type that they share. */
typedef struct Group {
  size_t first, colon, last;
  bool is_quantified, has_type;
} Group;

static Group group_of(const EditorRequest *request, size_t binder) {
  Group group = {.first = binder, .colon = binder};
  while (request_token_kind(request, group.first - 1) == TOKEN_NAME) group.first--;
  while (request_token_kind(request, group.colon) == TOKEN_NAME) group.colon++;
  TokenKind before = request_token_kind(request, group.first - 1);
  group.is_quantified = before == TOKEN_FORALL || before == TOKEN_EXISTS || before == TOKEN_FUN;
  group.last = last_of_type(request, group.colon);
  group.has_type = request_token_kind(request, group.colon) == TOKEN_COLON && group.last > group.colon &&
                   (group.is_quantified || before == TOKEN_LEFT_PAREN);
  return group;
}

/* `x y : T` becomes `(x : U) (y : T)`, or the inside of that if it stands in parentheses already. */
static void set_type_in_group(Fixer *fixer, size_t binder, Group group, const char *type) {
  const EditorRequest *request = fixer->request;
  const char *others = fixer_text(fixer, group.colon + 1, group.last);
  bool needs_parentheses = group.is_quantified && group.first + 1 < group.colon;
  TextBuilder text = {.arena = request->arena};
  for (size_t i = group.first; i < group.colon; i++)
    text_append_format(&text, "%s%s : %s", i > group.first ? ") (" : "", fixer_text(fixer, i, i),
                       i == binder ? type : others);
  offer_edit(request, fixer_span(fixer, group.first, group.last),
             text_format(request->arena, needs_parentheses ? "(%s)" : "%s", text_built(&text)));
}

static void set_type(Fixer *fixer, size_t binder, Group group, const char *type) {
  const EditorRequest *request = fixer->request;
  if (group.has_type) {
    set_type_in_group(fixer, binder, group, type);
    return;
  }
  bool is_enclosed = request_token_kind(request, binder - 1) == TOKEN_LEFT_PAREN &&
                     request_token_kind(request, binder + 1) == TOKEN_RIGHT_PAREN;
  offer_edit(request, fixer_span(fixer, binder, binder),
             text_format(request->arena, is_enclosed ? "%s : %s" : "(%s : %s)",
                         fixer_text(fixer, binder, binder), type));
}

void fix_fixed_variable(Fixer *fixer) {
  const EditorRequest *request = fixer->request;
  size_t binder = binder_of(fixer);
  if (binder == SIZE_MAX) return;
  Group group = group_of(request, binder);
  TokenKind before = request_token_kind(request, group.first - 1);
  if (!group.has_type && !group.is_quantified && before != TOKEN_RIGHT_PAREN &&
      !token_starts_declaration(before))
    return;
  const char *type = group.has_type ? fixer_text(fixer, group.colon + 1, group.last) : "_";
  bool is_compound = group.has_type && group.last > group.colon + 1;
  fixer_offer(fixer, "Make `%s` a random variable", fixer_text(fixer, binder, binder));
  set_type(fixer, binder, group, text_format(request->arena, is_compound ? "rv (%s)" : "rv %s", type));
}

void fix_integer_variable(Fixer *fixer) {
  const EditorRequest *request = fixer->request;
  Span span = fixer->diagnostic.span;
  Map done = {0};
  for (size_t i = 0; i < request->state->mentions.count; i++) {
    Mention mention = request->state->mentions.items[i];
    if (mention.binder_kind != BINDER_IN_TERM || !mention.term || mention.span.start < span.start ||
        mention.span.end > span.end)
      continue;
    const Type *range = type_range(mention.term->type);
    bool is_random =
        range && known_type_is(&request->state->theory, type_domain(mention.term->type), KNOWN_TYPE_outcome);
    if (!type_is(is_random ? range : mention.term->type, TYPE_INT) ||
        !map_add(request->arena, &done, fixer, mention.binder.start))
      continue;
    size_t binder = index_token_at(request->tokens, mention.binder.start);
    const char *type = is_random ? "rv real" : "real";
    fixer_offer(fixer, "Give `%s` the type `%s`", fixer_text(fixer, binder, binder), type);
    set_type(fixer, binder, group_of(request, binder), type);
  }
}

/* ---- Names ---- */

static bool is_written(const Fixer *fixer, const char *name) {
  for (size_t i = 0; i < fixer->request->tokens.count; i++)
    if (request_token_kind(fixer->request, i) == TOKEN_NAME && text_equal(fixer_text(fixer, i, i), name))
      return true;
  return false;
}

static const char *unused_name(const Fixer *fixer, const char *name) {
  while (!text_is_name(name) || is_written(fixer, name))
    name = text_format(fixer->request->arena, "%s'", name);
  return name;
}

/* Of the variable that the diagnostic's span binds. */
static void rename_uses(const Fixer *fixer, const char *name) {
  const EditorRequest *request = fixer->request;
  Span binder = fixer->diagnostic.span;
  uint32_t done = binder.end;
  for (size_t i = 0; i < request->state->mentions.count; i++) {
    Mention mention = request->state->mentions.items[i];
    if (mention.binder_kind != BINDER_IN_TERM || mention.binder.start != binder.start ||
        mention.span.start < done)
      continue;
    offer_edit(request, mention.span, name);
    done = mention.span.end;
  }
}

void fix_hiding(Fixer *fixer) {
  Span binder = fixer->diagnostic.span;
  const char *name = unused_name(fixer, request_text(fixer->request, binder));
  fixer_offer(fixer, "Give the new variable the name `%s`", name);
  offer_edit(fixer->request, binder, name);
  rename_uses(fixer, name);
}

void fix_condition(Fixer *fixer) {
  const EditorRequest *request = fixer->request;
  Span binder = fixer->diagnostic.span;
  const Path *path = fixer_path(fixer, binder);
  while (path && path->node->kind != NODE_COND) path = path->outer;
  if (!path) return;
  const Node *body = node_last(path->node);
  const char *variable = request_text(request, binder);
  const char *value = unused_name(
      fixer, text_format(request->arena, "%c%s", tolower((unsigned char)variable[0]), variable + 1));
  bool needs_parentheses = !body->parenthesized && node_level(body) < LEVEL_SEP;
  fixer_offer(fixer, "Condition on `%s`, with `%s` for its value", variable, value);
  offer_edit(request, binder, value);
  fixer_insert(
      fixer, fixer_outer_span(fixer, body).start,
      text_format(request->arena, "sure(%s = %s) ** %s", variable, value, needs_parentheses ? "(" : ""));
  rename_uses(fixer, value);
  if (needs_parentheses) fixer_insert(fixer, body->span.end, ")");
}

void fix_constructor(Fixer *fixer) {
  const EditorRequest *request = fixer->request;
  const char *name = fixer->diagnostic.subject;
  Scope *scope = request->state->theory.scope;
  const Entity *entity = scope->find(scope, NAMES_OF_TERMS, name);
  uint32_t arity = entity && entity->constant ? entity->constant->arity : 0;
  for (uint32_t i = 0; i < arity; i++) name = text_format(request->arena, "%s _", name);
  bool needs_parentheses = arity > 0 && request_token_kind(request, fixer->first - 1) != TOKEN_BAR;
  fixer_offer_replacement(fixer, fixer->diagnostic.span,
                          text_format(request->arena, needs_parentheses ? "(%s)" : "%s", name));
}
