#include "document/query/fixer.h"

Span fixer_span(const Fixer *fixer, size_t first, size_t last) {
  const Token *tokens = fixer->request->tokens.items;
  return (Span){tokens[first].span.start, tokens[last].span.end};
}

const char *fixer_text(const Fixer *fixer, size_t first, size_t last) {
  return request_text(fixer->request, fixer_span(fixer, first, last));
}

void fixer_offer(Fixer *fixer, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  EditorOffer *added = offer_add(fixer->request, text_format_list(fixer->request->arena, format, arguments));
  va_end(arguments);
  added->is_preferred = fixer->offered++ == 0;
}

void fixer_insert(const Fixer *fixer, uint32_t offset, const char *text) {
  offer_edit(fixer->request, (Span){offset, offset}, text);
}

void fixer_offer_replacement(Fixer *fixer, Span span, const char *text) {
  fixer_offer(fixer, "Replace `%s` with `%s`", request_text(fixer->request, span), text);
  offer_edit(fixer->request, span, text);
}

/* ---- The tree ---- */

static const Node *node_holding(size_t count, const Node *const *nodes, Span span) {
  const Node *best = NULL;
  /* The names of a group `x y : T` have spans that overlap. */
  for (size_t i = 0; i < count; i++)
    if (nodes[i] && nodes[i]->span.start <= span.start && span.end <= nodes[i]->span.end &&
        (!best || nodes[i]->span.start > best->span.start))
      best = nodes[i];
  return best;
}

static const Node *root_in_member(const Member *member, Span span) {
  const Node *root = node_holding(member->parameters.count, member->parameters.items, span);
  for (size_t i = 0; !root && i < member->constructors.count; i++) {
    const ConstructorSyntax *rule = &member->constructors.items[i];
    root = node_holding(rule->fields.count, rule->fields.items, span);
    if (!root) root = node_holding(1, &rule->conclusion, span);
  }
  return root ? root : node_holding(2, (const Node *[]){member->measure, member->body}, span);
}

const Path *fixer_path(const Fixer *fixer, Span span) {
  const Declaration *declaration = fixer->request->state->declaration;
  if (!declaration || declaration->has_header_error) return NULL;
  const Node *node = node_holding(1, &declaration->subject, span);
  for (size_t i = 0; !node && i < declaration->members.count; i++)
    node = root_in_member(&declaration->members.items[i], span);
  const Path *path = NULL;
  for (; node; node = node_holding(node->count, node->children, span))
    path = arena_copy(fixer->request->arena, &(Path){node, path}, sizeof(Path));
  return path;
}

Span fixer_outer_span(const Fixer *fixer, const Node *node) {
  Tokens tokens = fixer->request->tokens;
  size_t before = (size_t)index_token_at(tokens, node->span.start) - 1;
  size_t after = (size_t)index_token_at(tokens, node->span.end - 1) + 1;
  bool is_enclosed = node->parenthesized && request_token_kind(fixer->request, before) == TOKEN_LEFT_PAREN &&
                     request_token_kind(fixer->request, after) == TOKEN_RIGHT_PAREN;
  return is_enclosed ? fixer_span(fixer, before, after) : node->span;
}

static Level own_level(const Node *node) {
  switch (node->kind) {
  case NODE_BINARY: return term_operator_level(node->symbol);
  case NODE_CHAIN: return LEVEL_COMPARISON;
  case NODE_APPLY: return LEVEL_APPLICATION;
  case NODE_UNARY:
    if (node->symbol == TOKEN_ENTAILS) return LEVEL_ENTAILMENT;
    return node->symbol == TOKEN_MINUS ? LEVEL_NEGATION : LEVEL_NOT;
  case NODE_TRIPLE: return LEVEL_ENTAILMENT;
  case NODE_IF:
  case NODE_LET:
  case NODE_FUN:
  case NODE_FORALL:
  case NODE_EXISTS:
  case NODE_COND: return LEVEL_SEQUENCE;
  default: return LEVEL_ATOM;
  }
}

/* A binder at the right end would take in whatever came to follow it. */
Level node_level(const Node *node) {
  Level level = own_level(node);
  while ((node->kind == NODE_BINARY || node->kind == NODE_UNARY) && !node_last(node)->parenthesized)
    node = node_last(node);
  return own_level(node) < level ? own_level(node) : level;
}

const char *fixer_operand(const Fixer *fixer, const Node *node, Level level) {
  const char *text = request_text(fixer->request, node->span);
  return node_level(node) < level ? text_format(fixer->request->arena, "(%s)", text) : text;
}
