/* The edits that mend a slip of syntax or a misspelt name, and the choice among all the fixes. */
#include "document/query/fixer.h"

#include "elab/known/library_name.h"
#include "syntax/character.h"
#include "syntax/step.h"

#include <strings.h>

enum { GUESS_LIMIT = 3 };

/* ---- Slips of syntax ---- */

static void fix_character(Fixer *fixer) {
  const EditorRequest *request = fixer->request;
  Span span = fixer->diagnostic.span;
  const LookAlike *look_alike =
      character_look_alike(character_at(source_text(request->state->source), span.start).code);
  if (!look_alike) {
    fixer_offer(fixer, "Replace the invisible character with a space");
    offer_edit(request, span, " ");
    fixer_offer(fixer, "Delete the invisible character");
    offer_edit(request, span, "");
    return;
  }
  const Substitutes *substitutes = &look_alike->substitutes;
  fixer_offer_replacement(fixer, span, look_alike_spelling(look_alike));
  if (substitutes->second) fixer_offer_replacement(fixer, span, substitutes->second);
}

static void fix_line_end(Fixer *fixer) {
  if (fixer->first == 0) return;
  uint32_t end = fixer->request->tokens.items[fixer->first - 1].span.end;
  int open_lets = 0;
  for (size_t i = 0; i < fixer->first; i++)
    open_lets += (request_token_kind(fixer->request, i) == TOKEN_LET) -
                 (request_token_kind(fixer->request, i) == TOKEN_IN);
  if (open_lets > 0) {
    fixer_offer(fixer, "End the line before with `in`");
    fixer_insert(fixer, end, " in");
  }
  fixer_offer(fixer, "End the line before with `;`");
  fixer_insert(fixer, end, ";");
}

static void fix_bias(Fixer *fixer) {
  if (fixer->first >= fixer->last) return;
  Span bias = fixer_span(fixer, fixer->first + 1, fixer->last);
  fixer_offer(fixer, "Put the bias in parentheses");
  fixer_insert(fixer, bias.start, "(");
  fixer_insert(fixer, bias.end, ")");
}

/* ---- Comparisons outside `sure` ---- */

static bool can_be_in_operand(const Fixer *fixer, size_t token) {
  TokenKind kind = request_token_kind(fixer->request, token);
  if (kind == TOKEN_NAME) return !text_is_step_keyword(fixer_text(fixer, token, token));
  return kind == TOKEN_NUMBER || kind == TOKEN_TRUE || kind == TOKEN_FALSE || kind == TOKEN_DIV ||
         kind == TOKEN_MOD || kind == TOKEN_XOR || (kind >= TOKEN_CONS && kind <= TOKEN_CARET);
}

/* The last token of the comparison in that direction. A second `=` is that of a `def` or a `let`. */
static size_t comparison_edge(const Fixer *fixer, size_t edge, int direction, bool *has_operator) {
  const EditorRequest *request = fixer->request;
  bool is_in_proof = fixer->diagnostic.span.start > request->state->source->outline.proof_start;
  for (int depth = 0;; edge += direction) {
    size_t next = edge + direction;
    TokenKind kind = request_token_kind(request, next);
    int turn = bracket_direction(kind) * direction;
    if (kind == TOKEN_EOF || depth + turn < 0) return edge;
    depth += turn;
    if (depth > 0 || turn != 0) {
      if (kind == TOKEN_LEFT_BRACE || kind == TOKEN_RIGHT_BRACE) return edge;
      continue;
    }
    if (is_in_proof && request->tokens.items[direction > 0 ? next : edge].starts_line) return edge;
    bool compares = token_is_comparison(kind) && !(kind == TOKEN_EQUAL && *has_operator);
    if (!compares && !can_be_in_operand(fixer, next)) return edge;
    *has_operator |= compares;
  }
}

/* In a theorem, an assertion can stand only inside an entailment or a triple. */
static bool is_plain_fact(const Fixer *fixer, Span span) {
  const Path *path = fixer_path(fixer, span);
  if (!path) return false;
  for (; path; path = path->outer) {
    const Node *node = path->node;
    bool is_operator = node->kind == NODE_UNARY || node->kind == NODE_BINARY;
    if (node->kind == NODE_TRIPLE ||
        (is_operator && (node->symbol == TOKEN_ENTAILS || node->symbol == TOKEN_EQUIVALENT)))
      return false;
  }
  return fixer->request->state->declaration->kind == DECLARATION_THEOREM;
}

static void fix_comparison(Fixer *fixer) {
  const EditorRequest *request = fixer->request;
  bool has_operator = false;
  for (size_t i = fixer->first; i <= fixer->last; i++)
    has_operator |= token_is_comparison(request_token_kind(request, i));
  size_t first = fixer->first;
  size_t last = fixer->last;
  while (!has_operator && request_token_kind(request, first - 1) == TOKEN_LEFT_PAREN &&
         request_token_kind(request, last + 1) == TOKEN_RIGHT_PAREN)
    first--, last++;
  last = comparison_edge(fixer, last, 1, &has_operator);
  first = comparison_edge(fixer, first, -1, &has_operator);
  if (!has_operator || is_plain_fact(fixer, fixer_span(fixer, first, last))) return;
  fixer_offer(fixer, "Put the comparison inside `sure(…)`");
  fixer_insert(fixer, fixer_span(fixer, first, last).start, "sure(");
  fixer_insert(fixer, fixer_span(fixer, first, last).end, ")");
}

/* ---- Misspelt names ---- */

static bool could_be_meant(DiagnosticKind wanted, NameKind kind) {
  switch (wanted) {
  case DIAGNOSTIC_UNKNOWN_TERM: return kind != NAME_THEOREM && kind != NAME_HYPOTHESIS;
  case DIAGNOSTIC_UNKNOWN_TYPE: return kind == NAME_TYPE;
  case DIAGNOSTIC_UNKNOWN_CONSTRUCTOR: return kind == NAME_CONSTRUCTOR;
  case DIAGNOSTIC_UNKNOWN_THEOREM: return kind == NAME_THEOREM;
  case DIAGNOSTIC_UNKNOWN_CITATION: return kind != NAME_VARIABLE && kind != NAME_TYPE && kind != NAME_KEYWORD;
  case DIAGNOSTIC_UNKNOWN_LOCAL: return name_kind_is_local(kind);
  default: return kind == NAME_STEP;
  }
}

static void guess_name(Fixer *fixer, size_t token, const char *name) {
  const EditorRequest *request = fixer->request;
  Span span = fixer_span(fixer, token, token);
  size_t limit = strlen(name) > 3 ? 2 : 1;
  Candidates candidates = candidates_at(request, span.start);
  for (size_t i = 0; i < candidates.count; i++) {
    Candidate *candidate = &candidates.items[i];
    const char *other = name_is_qualified(name) ? candidate->name : name_unqualified(candidate->name);
    candidate->distance = strcasecmp(name, other) == 0 ? 0 : (int)text_distance(name, other, limit);
    if (text_equal(name, candidate->name) || !could_be_meant(fixer->diagnostic.kind, candidate->kind))
      candidate->distance = (int)limit + 1;
  }
  candidates_rank(&candidates, (int)limit);
  for (size_t i = 0; i < candidates.count && i < GUESS_LIMIT; i++) {
    fixer_offer(fixer, "Did you mean `%s`?", candidates.items[i].name);
    offer_edit(request, span, candidates.items[i].name);
  }
}

static void fix_spelling(Fixer *fixer) {
  const char *name = fixer->diagnostic.subject;
  for (size_t i = fixer->first; diagnostic_is_unknown_name(fixer->diagnostic.kind) && i <= fixer->last; i++) {
    if (!text_equal(fixer_text(fixer, i, i), name)) continue;
    guess_name(fixer, i, name);
    return;
  }
}

void offer_fixes(const EditorRequest *request, Diagnostic diagnostic) {
  Span span = diagnostic.span;
  if (span.end <= span.start) return;
  Fixer fixer = {request, diagnostic, index_token_at(request->tokens, span.start),
                 index_token_at(request->tokens, span.end - 1), 0};
  bool needs_tokens = diagnostic.fix != FIX_CHARACTER && diagnostic.fix != FIX_DIVISION;
  if (needs_tokens && fixer.last >= request->tokens.count) return;
  switch (diagnostic.fix) {
  case FIX_NONE: fix_spelling(&fixer); break;
  case FIX_CHARACTER: fix_character(&fixer); break;
  case FIX_SEMICOLON: fix_line_end(&fixer); break;
  case FIX_SAMPLE_BIAS: fix_bias(&fixer); break;
  case FIX_SEPARATION: fixer_offer_replacement(&fixer, span, "**"); break;
  case FIX_SURE: fix_comparison(&fixer); break;
  case FIX_PROBABILITY: fix_probability(&fixer); break;
  case FIX_CHOICE_COUNT: fixer_offer_replacement(&fixer, span, "1"); break;
  case FIX_FIXED_VARIABLE: fix_fixed_variable(&fixer); break;
  case FIX_SHADOWING: fix_hiding(&fixer); break;
  case FIX_PRECONDITION: fix_assumed_assertion(&fixer); break;
  case FIX_PREMISE: fix_impossible_premise(&fixer); break;
  case FIX_CONJUNCTION: fix_witness_premise(&fixer); break;
  case FIX_DIVISION: fix_division_comment(&fixer); break;
  case FIX_EXPONENT: fix_exponent(&fixer); break;
  case FIX_EXACT_QUOTIENT: fix_operator(&fixer, TOKEN_DIV, TOKEN_SLASH); break;
  case FIX_ASSIGNMENT: fix_operator(&fixer, TOKEN_EQUAL, TOKEN_ASSIGN); break;
  case FIX_NEGATION:
    fixer_offer_replacement(&fixer, fixer_span(&fixer, fixer.first, fixer.first), "not ");
    break;
  case FIX_LOAD: fix_location_operand(&fixer); break;
  case FIX_REAL: fix_integer_variable(&fixer); break;
  case FIX_COIN: fix_coin(&fixer); break;
  case FIX_DRAW: fix_draw(&fixer); break;
  case FIX_COIN_OPERAND: fix_coin_operand(&fixer); break;
  case FIX_LIBRARY_NAME:
    fixer_offer_replacement(&fixer, span,
                            text_format(request->arena, LIBRARY_PREFIX "%s", request_text(request, span)));
    break;
  case FIX_VALUES:
  case FIX_LAST_VALUES: fix_values(&fixer); break;
  case FIX_CONDITION: fix_condition(&fixer); break;
  case FIX_CONSTRUCTOR: fix_constructor(&fixer); break;
  case FIX_WILDCARD: fixer_offer_replacement(&fixer, span, "_"); break;
  }
}
