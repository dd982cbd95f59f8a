/* The edits that mend a slip or a misspelt name. */
#include "document/editor/answer.h"

#include "syntax/character.h"
#include "syntax/precedence.h"
#include "syntax/step.h"

#include <strings.h>

enum { GUESS_LIMIT = 3 };

typedef struct Fixer {
  const Asking *asking;
  Diagnostic diagnostic;
  size_t first, last; /* The tokens of its span. */
  size_t offered;
} Fixer;

static Span span_of(const Fixer *fixer, size_t first, size_t last) {
  const Token *tokens = fixer->asking->tokens.items;
  return (Span){tokens[first].span.start, tokens[last].span.end};
}

static const char *text_of(const Fixer *fixer, size_t first, size_t last) {
  return asking_text(fixer->asking, span_of(fixer, first, last));
}

static void offer(Fixer *fixer, const char *format, ...) PRINTF_LIKE(2, 3);

static void offer(Fixer *fixer, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  EditorOffer *added = offer_add(fixer->asking, text_format_list(fixer->asking->arena, format, arguments));
  va_end(arguments);
  added->is_preferred = fixer->offered++ == 0;
}

static void insert(const Fixer *fixer, uint32_t offset, const char *text) {
  offer_edit(fixer->asking, (Span){offset, offset}, text);
}

static void offer_replacement(Fixer *fixer, Span span, const char *text) {
  offer(fixer, "Replace `%s` with `%s`", asking_text(fixer->asking, span), text);
  offer_edit(fixer->asking, span, text);
}

/* The next piece between backquotes, which `text` is moved past; NULL if there is none. */
static const char *next_quoted(Arena *arena, const char **text) {
  const char *opening = strchr(*text, '`');
  const char *closing = opening ? strchr(opening + 1, '`') : NULL;
  if (!closing) return NULL;
  *text = closing + 1;
  return text_from_bytes(arena, opening + 1, (size_t)(closing - opening - 1));
}

/* ---- Slips of syntax ---- */

static void fix_character(Fixer *fixer) {
  const Asking *asking = fixer->asking;
  Span span = fixer->diagnostic.span;
  const LookAlike *look_alike =
      character_look_alike(character_at(source_text(asking->study->source), span.start).code);
  if (!look_alike) {
    offer(fixer, "Replace the invisible character with a space");
    offer_edit(asking, span, " ");
    offer(fixer, "Delete the invisible character");
    offer_edit(asking, span, "");
    return;
  }
  const char *advice = look_alike->advice;
  if (!advice) offer_replacement(fixer, span, token_spelling(look_alike->meant));
  for (const char *meant = NULL; advice && (meant = next_quoted(asking->arena, &advice));)
    offer_replacement(fixer, span, meant);
}

static void fix_line_end(Fixer *fixer) {
  if (fixer->first == 0) return;
  uint32_t end = fixer->asking->tokens.items[fixer->first - 1].span.end;
  int open_lets = 0;
  for (size_t i = 0; i < fixer->first; i++)
    open_lets += (asking_kind(fixer->asking, i) == TOKEN_LET) - (asking_kind(fixer->asking, i) == TOKEN_IN);
  if (open_lets > 0) {
    offer(fixer, "End the line before with `in`");
    insert(fixer, end, " in");
  }
  offer(fixer, "End the line before with `;`");
  insert(fixer, end, ";");
}

static void fix_bias(Fixer *fixer) {
  if (fixer->first >= fixer->last) return;
  Span bias = span_of(fixer, fixer->first + 1, fixer->last);
  offer(fixer, "Put the bias in parentheses");
  insert(fixer, bias.start, "(");
  insert(fixer, bias.end, ")");
}

/* ---- Comparisons outside `sure` ---- */

static bool can_be_in_operand(const Fixer *fixer, size_t token) {
  TokenKind kind = asking_kind(fixer->asking, token);
  if (kind == TOKEN_NAME) return !text_is_step_keyword(text_of(fixer, token, token));
  return kind == TOKEN_NUMBER || kind == TOKEN_TRUE || kind == TOKEN_FALSE || kind == TOKEN_DIV ||
         kind == TOKEN_MOD || kind == TOKEN_XOR || (kind >= TOKEN_CONS && kind <= TOKEN_CARET);
}

/* The last token of the comparison in that direction. A second `=` is that of a `def` or a `let`. */
static size_t comparison_edge(const Fixer *fixer, size_t edge, int direction, bool *has_operator) {
  const Asking *asking = fixer->asking;
  bool is_in_proof = fixer->diagnostic.span.start > asking->study->source->outline.proof_start;
  for (int depth = 0;; edge += direction) {
    size_t next = edge + direction;
    TokenKind kind = asking_kind(asking, next);
    int turn = bracket_direction(kind) * direction;
    if (kind == TOKEN_EOF || depth + turn < 0) return edge;
    depth += turn;
    if (depth > 0 || turn != 0) {
      if (kind == TOKEN_LEFT_BRACE || kind == TOKEN_RIGHT_BRACE) return edge;
      continue;
    }
    if (is_in_proof && asking->tokens.items[direction > 0 ? next : edge].starts_line) return edge;
    bool compares = token_is_comparison(kind) && !(kind == TOKEN_EQUAL && *has_operator);
    if (!compares && !can_be_in_operand(fixer, next)) return edge;
    *has_operator |= compares;
  }
}

static void fix_comparison(Fixer *fixer) {
  const Asking *asking = fixer->asking;
  bool has_operator = false;
  for (size_t i = fixer->first; i <= fixer->last; i++)
    has_operator |= token_is_comparison(asking_kind(asking, i));
  size_t first = fixer->first;
  size_t last = fixer->last;
  while (!has_operator && asking_kind(asking, first - 1) == TOKEN_LEFT_PAREN &&
         asking_kind(asking, last + 1) == TOKEN_RIGHT_PAREN)
    first--, last++;
  last = comparison_edge(fixer, last, 1, &has_operator);
  first = comparison_edge(fixer, first, -1, &has_operator);
  if (!has_operator) return;
  offer(fixer, "Put the comparison inside `sure(…)`");
  insert(fixer, span_of(fixer, first, last).start, "sure(");
  insert(fixer, span_of(fixer, first, last).end, ")");
}

/* ---- Odd parameters ---- */

static void fix_probability(Fixer *fixer) {
  Span span = fixer->diagnostic.span;
  const char *number = asking_text(fixer->asking, span);
  bool has_parentheses = asking_kind(fixer->asking, fixer->first - 1) == TOKEN_LEFT_PAREN;
  if (fixer->first == fixer->last)
    offer_replacement(fixer, span,
                      text_format(fixer->asking->arena, has_parentheses ? "1/%s" : "(1/%s)", number));
  offer_replacement(fixer, span, number[0] == '-' ? "0" : "1");
}

/* ---- Binders ---- */

/* SIZE_MAX if this declaration's text does not show one. */
static size_t binder_of(const Fixer *fixer) {
  TokenNumbers binders = binders_in_scope(fixer->asking, 0, fixer->first);
  const char *name = text_of(fixer, fixer->first, fixer->first);
  for (size_t i = binders.count; i-- > 0;)
    if (text_equal(text_of(fixer, binders.items[i], binders.items[i]), name)) return binders.items[i];
  return SIZE_MAX;
}

static size_t last_of_type(const Asking *asking, size_t colon) {
  size_t last = colon;
  for (int depth = 0;; last++) {
    TokenKind kind = asking_kind(asking, last + 1);
    depth += bracket_direction(kind);
    if (depth < 0 || kind == TOKEN_EOF || kind == TOKEN_DOT || kind == TOKEN_FAT_ARROW) return last;
  }
}

/* `x y : T` becomes `(x : rv T) (y : T)`, or the inside of that if it stands in parentheses already. */
static void make_random_in_group(Fixer *fixer, size_t binder, size_t first, size_t colon) {
  const Asking *asking = fixer->asking;
  size_t last = last_of_type(asking, colon);
  if (last == colon) return;
  const char *type = text_of(fixer, colon + 1, last);
  const char *random = text_format(asking->arena, last == colon + 1 ? "rv %s" : "rv (%s)", type);
  bool needs_parentheses = asking_kind(asking, first - 1) != TOKEN_LEFT_PAREN && first + 1 < colon;
  TextBuilder group = {.arena = asking->arena};
  for (size_t i = first; i < colon; i++)
    text_append_format(&group, "%s%s : %s", i > first ? ") (" : "", text_of(fixer, i, i),
                       i == binder ? random : type);
  offer(fixer, "Make `%s` a random variable", text_of(fixer, binder, binder));
  offer_edit(asking, span_of(fixer, first, last),
             text_format(asking->arena, needs_parentheses ? "(%s)" : "%s", text_built(&group)));
}

static void fix_fixed_variable(Fixer *fixer) {
  const Asking *asking = fixer->asking;
  size_t binder = binder_of(fixer);
  if (binder == SIZE_MAX) return;
  size_t first = binder;
  size_t end = binder;
  while (asking_kind(asking, first - 1) == TOKEN_NAME) first--;
  while (asking_kind(asking, end) == TOKEN_NAME) end++;
  TokenKind before = asking_kind(asking, first - 1);
  bool is_quantified = before == TOKEN_FORALL || before == TOKEN_EXISTS || before == TOKEN_FUN;
  if (asking_kind(asking, end) == TOKEN_COLON && (is_quantified || before == TOKEN_LEFT_PAREN)) {
    make_random_in_group(fixer, binder, first, end);
  } else if (is_quantified || before == TOKEN_RIGHT_PAREN || token_starts_declaration(before)) {
    const char *name = text_of(fixer, binder, binder);
    offer(fixer, "Make `%s` a random variable", name);
    offer_edit(asking, span_of(fixer, binder, binder), text_format(asking->arena, "(%s : rv _)", name));
  }
}

static bool is_written(const Fixer *fixer, const char *name) {
  for (size_t i = 0; i < fixer->asking->tokens.count; i++)
    if (asking_kind(fixer->asking, i) == TOKEN_NAME && text_equal(text_of(fixer, i, i), name)) return true;
  return false;
}

static void fix_shadowing(Fixer *fixer) {
  const Asking *asking = fixer->asking;
  Span binder = fixer->diagnostic.span;
  const char *name = asking_text(asking, binder);
  while (is_written(fixer, name)) name = text_format(asking->arena, "%s'", name);
  offer(fixer, "Name the result `%s`", name);
  offer_edit(asking, binder, name);
  uint32_t done = binder.end;
  for (size_t i = 0; i < asking->study->mentions.count; i++) {
    Mention mention = asking->study->mentions.items[i];
    if (mention.binder_kind != BINDER_IN_TERM || mention.binder.start != binder.start ||
        mention.span.start < done)
      continue;
    offer_edit(asking, mention.span, name);
    done = mention.span.end;
  }
}

/* ---- Misspelt names ---- */

static bool could_be_meant(const char *message, NameKind kind) {
  if (text_starts_with(message, "unknown type")) return kind == NAME_TYPE;
  if (text_starts_with(message, "unknown constructor")) return kind == NAME_CONSTRUCTOR;
  if (text_starts_with(message, "unknown theorem")) return kind == NAME_THEOREM;
  if (text_starts_with(message, "unknown")) return kind != NAME_THEOREM && kind != NAME_HYPOTHESIS;
  if (text_starts_with(message, "there is no theorem"))
    return kind != NAME_VARIABLE && kind != NAME_TYPE && kind != NAME_KEYWORD;
  return kind == NAME_STEP || name_kind_is_local(kind);
}

static void guess_name(Fixer *fixer, size_t token, const char *name) {
  const Asking *asking = fixer->asking;
  Span span = span_of(fixer, token, token);
  size_t limit = strlen(name) > 3 ? 2 : 1;
  Candidates candidates = candidates_at(asking, span.start);
  for (size_t i = 0; i < candidates.count; i++) {
    Candidate *candidate = &candidates.items[i];
    candidate->distance =
        strcasecmp(name, candidate->name) == 0 ? 0 : (int)name_distance(name, candidate->name, limit);
    if (text_equal(name, candidate->name) || !could_be_meant(fixer->diagnostic.message, candidate->kind))
      candidate->distance = (int)limit + 1;
  }
  candidates_rank(&candidates, (int)limit);
  for (size_t i = 0; i < candidates.count && i < GUESS_LIMIT; i++) {
    offer(fixer, "Did you mean `%s`?", candidates.items[i].name);
    offer_edit(asking, span, candidates.items[i].name);
  }
}

/* Messages about a name that is not found quote it first. */
static void fix_spelling(Fixer *fixer) {
  const char *message = fixer->diagnostic.message;
  if (!text_starts_with(message, "unknown ") && !text_starts_with(message, "there is no ")) return;
  const char *name = next_quoted(fixer->asking->arena, &message);
  for (size_t i = fixer->first; name && i <= fixer->last; i++) {
    if (!text_equal(text_of(fixer, i, i), name)) continue;
    guess_name(fixer, i, name);
    return;
  }
}

void offer_fixes(const Asking *asking, Diagnostic diagnostic) {
  Span span = diagnostic.span;
  if (span.end <= span.start) return;
  Fixer fixer = {asking, diagnostic, index_token_at(asking->tokens, span.start),
                 index_token_at(asking->tokens, span.end - 1), 0};
  if (diagnostic.fix != FIX_CHARACTER && fixer.last >= asking->tokens.count) return;
  switch (diagnostic.fix) {
  case FIX_NONE: fix_spelling(&fixer); break;
  case FIX_CHARACTER: fix_character(&fixer); break;
  case FIX_SEMICOLON: fix_line_end(&fixer); break;
  case FIX_SAMPLE_BIAS: fix_bias(&fixer); break;
  case FIX_SEPARATION: offer_replacement(&fixer, span, "**"); break;
  case FIX_SURE: fix_comparison(&fixer); break;
  case FIX_PROBABILITY: fix_probability(&fixer); break;
  case FIX_CHOICE_COUNT: offer_replacement(&fixer, span, "1"); break;
  case FIX_FIXED_VARIABLE: fix_fixed_variable(&fixer); break;
  case FIX_SHADOWING: fix_shadowing(&fixer); break;
  default: break;
  }
}
