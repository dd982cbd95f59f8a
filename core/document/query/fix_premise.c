/* The edits that move or remove what a statement assumes. */
#include "document/query/fixer.h"

static bool is_named_hypothesis(const Path *premise) {
  return premise->outer && !premise->outer->outer && premise->outer->node->kind == NODE_ASCRIPTION;
}

static bool is_left_of(const Path *path, TokenKind symbol) {
  return path->outer && node_is_operation(path->outer->node, symbol) &&
         path->outer->node->children[0] == path->node;
}

/* One operand of a binary node with the operator, so that the other operand is left. */
static Span span_with_operator(const Fixer *fixer, const Path *operand) {
  const Node *operation = operand->outer->node;
  Span left = fixer_outer_span(fixer, operation->children[0]);
  Span right = fixer_outer_span(fixer, operation->children[1]);
  return operand->node == operation->children[0] ? (Span){left.start, right.start}
                                                 : (Span){left.end, right.end};
}

/* `(name : premise)` with the space before it. Empty if other names share the premise. */
static Span span_of_hypothesis(const Fixer *fixer, const Node *binder) {
  const EditorRequest *request = fixer->request;
  size_t name = index_token_at(request->tokens, binder->children[0]->span.start);
  size_t close =
      (size_t)index_token_at(request->tokens, fixer_outer_span(fixer, binder->children[1]).end - 1) + 1;
  if (request_token_kind(request, name - 1) != TOKEN_LEFT_PAREN ||
      request_token_kind(request, name + 1) != TOKEN_COLON ||
      request_token_kind(request, close) != TOKEN_RIGHT_PAREN)
    return (Span){0};
  Span span = fixer_span(fixer, name - 1, close);
  const char *text = source_text(request->state->source).bytes;
  if (!request->tokens.items[name - 1].starts_line && text[span.start - 1] == ' ') span.start--;
  return span;
}

/* What to delete for a hypothesis to go; empty if the node is none. */
static Span span_of_assumption(const Fixer *fixer, const Path *premise) {
  if (is_named_hypothesis(premise)) return span_of_hypothesis(fixer, premise->outer->node);
  return is_left_of(premise, TOKEN_ARROW) ? span_with_operator(fixer, premise) : (Span){0};
}

/* NULL unless the premise stands before the conclusion of a theorem or an axiom. */
static const Node *conclusion_after(const Fixer *fixer, const Path *premise) {
  const Declaration *declaration = fixer->request->state->declaration;
  if (declaration->kind != DECLARATION_THEOREM && declaration->kind != DECLARATION_AXIOM) return NULL;
  const Node *claim = declaration->members.items[0].body;
  while (claim->kind == NODE_FORALL || node_is_operation(claim, TOKEN_ARROW)) claim = node_last(claim);
  return claim->span.start >= premise->node->span.end ? claim : NULL;
}

static void add_to_precondition(const Fixer *fixer, const Node *claim, const Node *assertion) {
  const EditorRequest *request = fixer->request;
  const char *alone = fixer_operand(fixer, assertion, LEVEL_OR);
  if (claim->kind == NODE_UNARY && claim->symbol == TOKEN_ENTAILS) {
    fixer_insert(fixer, claim->span.start, text_format(request->arena, "%s ", alone));
  } else if (claim->kind != NODE_TRIPLE && !node_is_operation(claim, TOKEN_ENTAILS)) {
    offer_edit(request, fixer_outer_span(fixer, claim),
               text_format(request->arena, "(%s |- %s)", alone, request_text(request, claim->span)));
  } else if (claim->children[0]->kind == NODE_EMP) {
    offer_edit(request, claim->children[0]->span, alone);
  } else {
    offer_edit(request, fixer_outer_span(fixer, claim->children[0]),
               text_format(request->arena, "%s ** %s", fixer_operand(fixer, assertion, LEVEL_SEP),
                           fixer_operand(fixer, claim->children[0], LEVEL_SEP)));
  }
}

void fix_assumed_assertion(Fixer *fixer) {
  const Path *premise = fixer_path(fixer, fixer->diagnostic.span);
  const Node *claim = premise ? conclusion_after(fixer, premise) : NULL;
  Span assumption = claim ? span_of_assumption(fixer, premise) : (Span){0};
  if (assumption.end == 0) return;
  const Node *assertion = premise->node;
  if (node_level(assertion) == LEVEL_ENTAILMENT && assertion->symbol == TOKEN_ENTAILS)
    assertion = node_last(assertion);
  else if (fixer->diagnostic.severity != SEVERITY_ERROR)
    return;
  fixer_offer(fixer, "Move `%s` into the precondition", request_text(fixer->request, assertion->span));
  offer_edit(fixer->request, assumption, "");
  add_to_precondition(fixer, claim, assertion);
}

void fix_impossible_premise(Fixer *fixer) {
  const Path *premise = fixer_path(fixer, fixer->diagnostic.span);
  const Node *around = premise && premise->outer ? premise->outer->node : NULL;
  if (!around) return;
  bool is_precondition = is_left_of(premise, TOKEN_ENTAILS) || is_left_of(premise, TOKEN_WAND) ||
                         (around->kind == NODE_TRIPLE && around->children[0] == premise->node);
  Span span = node_is_operation(around, TOKEN_SEP) ? span_with_operator(fixer, premise)
                                                   : span_of_assumption(fixer, premise);
  if (is_precondition) span = fixer_outer_span(fixer, premise->node);
  if (span.end == 0) return;
  fixer_offer(fixer, "Do not assume `%s`", request_text(fixer->request, premise->node->span));
  offer_edit(fixer->request, span, is_precondition ? "emp" : "");
}

void fix_witness_premise(Fixer *fixer) {
  const Path *path = fixer_path(fixer, fixer->diagnostic.span);
  if (!path || !node_is_operation(path->node, TOKEN_ARROW)) return;
  TextBuilder text = {.arena = fixer->request->arena};
  const Node *rest = path->node;
  for (; node_is_operation(rest, TOKEN_ARROW); rest = rest->children[1])
    text_append_format(&text, "%s /\\ ", fixer_operand(fixer, rest->children[0], LEVEL_AND));
  text_append(&text, fixer_operand(fixer, rest, LEVEL_AND));
  fixer_offer(fixer, "Replace `->` with `/\\`");
  offer_edit(fixer->request, path->node->span, text_built(&text));
}
