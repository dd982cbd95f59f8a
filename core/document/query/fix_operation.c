/* The edits that mend an operator or the arguments of a call. */
#include "document/query/fixer.h"

#include <ctype.h>

/* ---- Numbers ---- */

void fix_probability(Fixer *fixer) {
  Arena *arena = fixer->request->arena;
  Span span = fixer->diagnostic.span;
  const char *number = request_text(fixer->request, span);
  bool has_parentheses = request_token_kind(fixer->request, fixer->first - 1) == TOKEN_LEFT_PAREN;
  if (strlen(number) == 2 && isdigit((unsigned char)number[0]))
    fixer_offer_replacement(fixer, span, text_format(arena, "0.%s", number));
  if (fixer->first == fixer->last)
    fixer_offer_replacement(fixer, span, text_format(arena, has_parentheses ? "1/%s" : "(1/%s)", number));
  fixer_offer_replacement(fixer, span, number[0] == '-' ? "0" : "1");
}

void fix_division_comment(Fixer *fixer) {
  const EditorRequest *request = fixer->request;
  Span span = fixer->diagnostic.span;
  const char *text = source_text(request->state->source).bytes;
  fixer_offer(fixer, "Replace `//` with `div`");
  offer_edit(request, span,
             text_format(request->arena, "%sdiv%s", isblank((unsigned char)text[span.start - 1]) ? "" : " ",
                         isblank((unsigned char)text[span.end]) ? "" : " "));
  fixer_offer_replacement(fixer, span, "/");
}

void fix_operator(Fixer *fixer, TokenKind written, TokenKind meant) {
  const Path *path = fixer_path(fixer, fixer->diagnostic.span);
  if (path && node_is_operation(path->node, written))
    fixer_offer_replacement(fixer, path->node->symbol_span, token_spelling(meant));
}

/* ---- Exponents ---- */

typedef struct Sum {
  TextBuilder text;
  size_t count;
  bool is_atom, has_unknown;
} Sum;

/* An exponent, as the difference of two sums. */
typedef struct Difference {
  Sum added, taken;
} Difference;

/* The sign of `-2 * n` belongs to its first factor. */
static bool starts_with_sign(const Node *node) {
  while (node_level(node) == LEVEL_PRODUCT && !node->children[0]->parenthesized) node = node->children[0];
  return node->kind == NODE_UNARY && node->symbol == TOKEN_MINUS;
}

static void add_summands(const Fixer *fixer, Difference *difference, const Node *node, bool is_taken) {
  budget_descend(fixer->request->arena->budget);
  if (node_is_operation(node, TOKEN_PLUS) || node_is_operation(node, TOKEN_MINUS)) {
    add_summands(fixer, difference, node->children[0], is_taken);
    add_summands(fixer, difference, node->children[1], is_taken != (node->symbol == TOKEN_MINUS));
  } else if (node->kind == NODE_UNARY) {
    add_summands(fixer, difference, node->children[0], !is_taken);
  } else {
    const char *text = fixer_operand(fixer, node, LEVEL_PRODUCT);
    bool has_sign = starts_with_sign(node);
    if (has_sign) text += 1 + strspn(text + 1, " ");
    Sum *sum = is_taken != has_sign ? &difference->taken : &difference->added;
    text_append_format(&sum->text, "%s%s", sum->count > 0 ? " + " : "", text);
    sum->is_atom = ++sum->count == 1 && node_level(node) >= LEVEL_APPLICATION;
    sum->has_unknown |= node->kind != NODE_NUMBER;
  }
  budget_ascend(fixer->request->arena->budget);
}

static const char *as_operand(Arena *arena, Sum *sum) {
  return text_format(arena, sum->is_atom ? "%s" : "(%s)", text_built(&sum->text));
}

static const char *as_quotient(const Fixer *fixer, const Node *power) {
  Arena *arena = fixer->request->arena;
  const char *base = fixer_operand(fixer, power->children[0], LEVEL_APPLICATION);
  Difference difference = {{.text.arena = arena}, {.text.arena = arena}};
  add_summands(fixer, &difference, power->children[1], false);
  const char *added = as_operand(arena, &difference.added);
  if (difference.taken.count == 0) return text_format(arena, "1 / %s ^ (-%s)", base, added);
  if (difference.added.count > 0 && !difference.added.has_unknown)
    return text_format(arena, "1 / %s ^ (%s - %s)", base, text_built(&difference.taken.text), added);
  const char *dividend = difference.added.count > 0 ? text_format(arena, "%s ^ %s", base, added) : "1";
  return text_format(arena, "%s / %s ^ %s", dividend, base, as_operand(arena, &difference.taken));
}

void fix_exponent(Fixer *fixer) {
  const Path *exponent = fixer_path(fixer, fixer->diagnostic.span);
  const Path *power = exponent ? exponent->outer : NULL;
  if (!power || !node_is_operation(power->node, TOKEN_CARET)) return;
  const Node *around = power->outer && !power->node->parenthesized ? power->outer->node : NULL;
  bool needs_parentheses = around && (around->kind == NODE_BINARY || around->kind == NODE_UNARY) &&
                           node_level(around) >= LEVEL_PRODUCT;
  fixer_offer_replacement(
      fixer, power->node->span,
      text_format(fixer->request->arena, needs_parentheses ? "(%s)" : "%s", as_quotient(fixer, power->node)));
}

/* ---- Lists of random variables ---- */

void fix_values(Fixer *fixer) {
  const Path *path = fixer_path(fixer, fixer->diagnostic.span);
  const Node *call = path ? path->node : NULL;
  if (!call || (call->kind != NODE_APPLY && call->kind != NODE_BINARY)) return;
  bool is_application = call->kind == NODE_APPLY;
  size_t first = is_application ? 1 : 0;
  if (fixer->diagnostic.fix == FIX_LAST_VALUES) first = call->count - 1;
  fixer_offer(fixer, "Compare the values, with `values`");
  for (size_t i = first; i < call->count; i++) {
    const Node *list = call->children[i];
    offer_edit(fixer->request, fixer_outer_span(fixer, list),
               text_format(fixer->request->arena, is_application ? "(values %s)" : "values %s",
                           fixer_operand(fixer, list, LEVEL_ATOM)));
  }
}

/* ---- Programs ---- */

static bool is_arithmetic(const Node *node) {
  Level level = node->kind == NODE_BINARY ? program_operator_level(node->symbol) : LEVEL_NONE;
  return (level == LEVEL_SUM || level == LEVEL_PRODUCT) && node->symbol != TOKEN_XOR;
}

/* The longest run of arithmetic that the node starts. */
static const Node *arithmetic_from(const Path *path) {
  while (!path->node->parenthesized && path->outer && is_arithmetic(path->outer->node) &&
         path->outer->node->children[0] == path->node)
    path = path->outer;
  return path->node;
}

void fix_coin(Fixer *fixer) {
  const EditorRequest *request = fixer->request;
  const Path *coin = fixer_path(fixer, fixer->diagnostic.span);
  if (!coin || !coin->outer || coin->outer->node->kind != NODE_APPLY) return;
  const Node *call = coin->outer->node;
  if (call->children[1]->kind == NODE_UNIT) {
    fixer_offer(fixer, "Remove the `()`");
    offer_edit(
        request,
        (Span){fixer_outer_span(fixer, coin->node).end, fixer_outer_span(fixer, call->children[1]).end}, "");
  } else if (coin->node->kind == NODE_FLIP && call->count == 2) {
    Span bias = {fixer_outer_span(fixer, call->children[1]).start, arithmetic_from(coin->outer)->span.end};
    fixer_offer_replacement(fixer, (Span){call->span.start, bias.end},
                            text_format(request->arena,
                                        bias.end > call->span.end ? "sample (%s)" : "sample %s",
                                        request_text(request, bias)));
  }
}

void fix_draw(Fixer *fixer) {
  const EditorRequest *request = fixer->request;
  const Path *path = fixer_path(fixer, fixer->diagnostic.span);
  if (!path || !path->outer) return;
  const Node *around = path->outer->node;
  if (around->kind == NODE_SAMPLE && (path->node->kind == NODE_FLIP || path->node->kind == NODE_SAMPLE))
    fixer_offer_replacement(fixer, around->span, request_text(request, path->node->span));
  if (around->kind != NODE_APPLY || around->count != 2 || path->node->kind != NODE_NAME ||
      !text_equal(path->node->text, known_name(KNOWN_Ber)))
    return;
  const Path *draw = path->outer->outer;
  fixer_offer_replacement(fixer, draw && draw->node->kind == NODE_SAMPLE ? draw->node->span : around->span,
                          text_format(request->arena, "sample %s",
                                      request_text(request, fixer_outer_span(fixer, around->children[1]))));
}

void fix_coin_operand(Fixer *fixer) {
  const EditorRequest *request = fixer->request;
  const Path *coin = fixer_path(fixer, fixer->diagnostic.span);
  if (!coin) return;
  const Node *run = arithmetic_from(coin);
  if (coin->node->kind == NODE_SAMPLE && run != coin->node && !coin->node->children[0]->parenthesized) {
    fixer_offer(fixer, "Put the bias in parentheses");
    fixer_insert(fixer, coin->node->children[0]->span.start, "(");
    fixer_insert(fixer, run->span.end, ")");
  }
  fixer_offer_replacement(
      fixer, fixer_outer_span(fixer, coin->node),
      text_format(request->arena, "(if %s then 1 else 0)", request_text(request, coin->node->span)));
}

void fix_location_operand(Fixer *fixer) {
  if (fixer->first == fixer->last)
    fixer_offer_replacement(
        fixer, fixer->diagnostic.span,
        text_format(fixer->request->arena, "!%s", fixer_text(fixer, fixer->first, fixer->last)));
}
