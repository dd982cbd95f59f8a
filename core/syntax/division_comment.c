#include "syntax/division_comment.h"

#include "syntax/precedence.h"

/* Each name in a comment is looked for in the text before it, so only the first few are. */
enum { SLASHES = 2, LOOKUP_LIMIT = 200 };

/* What a divisor may mention besides the names of its own declaration. */
static const char *const FUNCTIONS[] = {"abs", "factorial", "floor", "fst", "length", "max", "min", "snd"};
static const char *const TYPES[] = {"bool", "int", "loc", "prop", "real", "unit", "val"};

static bool is_among(Slice text, Token name, size_t count, const char *const *words) {
  size_t length = name.span.end - name.span.start;
  for (size_t i = 0; i < count; i++)
    if (strlen(words[i]) == length && memcmp(text.bytes + name.span.start, words[i], length) == 0)
      return true;
  return false;
}

static bool ends_header(Token token) {
  return token.kind == TOKEN_EOF || token.kind == TOKEN_PROOF;
}

static bool is_written_before(Slice text, Token name) {
  size_t length = name.span.end - name.span.start;
  Lexer lexer = lexer_start(text, 0);
  for (Token token = lexer_next_code(&lexer); token.span.end <= name.span.start && !ends_header(token);
       token = lexer_next_code(&lexer))
    if (token.kind == TOKEN_NAME && token.span.end - token.span.start == length &&
        memcmp(text.bytes + token.span.start, text.bytes + name.span.start, length) == 0)
      return true;
  return false;
}

static Lexer lexer_of_comment(Slice text, Span comment) {
  return lexer_start((Slice){text.bytes, comment.end}, comment.start + SLASHES);
}

/* It starts with an operand, and has no word that the declaration does not know. */
static bool reads_as_code(Slice text, Span comment, size_t *lookups) {
  Lexer lexer = lexer_of_comment(text, comment);
  Token token = lexer_next_code(&lexer);
  if (token.kind == TOKEN_MINUS || token.kind == TOKEN_BANG) token = lexer_next_code(&lexer);
  if (token.kind != TOKEN_NUMBER && token.kind != TOKEN_NAME && token.kind != TOKEN_LEFT_PAREN) return false;
  for (; !ends_header(token); token = lexer_next_code(&lexer)) {
    if (token.fault != FAULT_NONE || token.kind == TOKEN_AND || token.kind == TOKEN_PERCENT) return false;
    if (token.kind == TOKEN_NAME && !is_among(text, token, ARRAY_LENGTH(FUNCTIONS), FUNCTIONS) &&
        (++*lookups > LOOKUP_LIMIT || !is_written_before(text, token)))
      return false;
  }
  return true;
}

/* A comment that is set off from the code has more space before it than an operator would. */
static bool is_spaced_as_operator(Slice text, Token operand, Span comment) {
  uint32_t after = comment.start + SLASHES;
  while (after < comment.end && text.bytes[after] == ' ') after++;
  uint32_t before = comment.start - operand.span.end;
  return before <= 1 || before == after - comment.start - SLASHES;
}

typedef struct Scan {
  Slice text;
  Lexer lexer;
  Token previous;
  bool ends_operand;
  size_t code_count, lookups;
  bool is_command;
  bool is_in_branch;  /* The line has a `then`, an `else` or a `=>`. */
  size_t numeral_run; /* So many numbers end the code, with only operators between them. */
  uint64_t ascribed;  /* A bit for each open bracket, innermost lowest: it holds a `:`. */
} Scan;

static void scan_code(Scan *scan, Token token) {
  scan->ends_operand =
      token.kind == TOKEN_NUMBER ||
      (token.kind == TOKEN_NAME && !is_among(scan->text, token, ARRAY_LENGTH(TYPES), TYPES)) ||
      (token.kind == TOKEN_RIGHT_PAREN && !(scan->ascribed & 1));
  if (token_opens_bracket(token.kind)) scan->ascribed <<= 1;
  if (token_closes_bracket(token.kind)) scan->ascribed >>= 1;
  if (token.kind == TOKEN_COLON) scan->ascribed |= 1;
  scan->is_command |= token.kind >= TOKEN_HASH_LIBRARY && token.kind <= TOKEN_HASH_AXIOMS;
  if (token.starts_line) scan->is_in_branch = false;
  scan->is_in_branch |= token.kind == TOKEN_THEN || token.kind == TOKEN_ELSE || token.kind == TOKEN_FAT_ARROW;
  if (token.kind == TOKEN_NUMBER)
    scan->numeral_run++;
  else if (term_operator_level(token.kind) < LEVEL_SUM)
    scan->numeral_run = 0;
  scan->code_count++;
  scan->previous = token;
}

static bool is_larger_number(Slice text, Token left, Token right) {
  size_t lengths[] = {left.span.end - left.span.start, right.span.end - right.span.start};
  if (lengths[0] != lengths[1]) return lengths[0] > lengths[1];
  return memcmp(text.bytes + left.span.start, text.bytes + right.span.start, lengths[0]) > 0;
}

/* The value of a calculation, as in `60 * 60 // 3600`, or the condition of a branch. */
static bool is_annotation(const Scan *scan, Span comment) {
  Lexer lexer = lexer_of_comment(scan->text, comment);
  Token first = lexer_next_code(&lexer);
  Token token = lexer_next_code(&lexer);
  if (first.kind == TOKEN_NUMBER && token.kind == TOKEN_EOF)
    return scan->numeral_run > 1 && is_larger_number(scan->text, first, scan->previous);
  while (token.kind != TOKEN_EOF && token.kind != TOKEN_THEN && !token_is_comparison(token.kind))
    token = lexer_next_code(&lexer);
  return scan->is_in_branch && token_is_comparison(token.kind);
}

/* After a command a comment often gives the result, so there only `#compute 7 // 2` counts. */
static bool next_division_comment(Scan *scan, Span *slashes) {
  for (Token token = lexer_next(&scan->lexer); !ends_header(token); token = lexer_next(&scan->lexer)) {
    if (!token_is_blank(token)) scan_code(scan, token);
    if (token.kind != TOKEN_COMMENT || token.starts_line || !scan->ends_operand) continue;
    if (scan->text.bytes[token.span.start + 1] != '/' || (scan->is_command && scan->code_count > 2)) continue;
    if (!is_spaced_as_operator(scan->text, scan->previous, token.span) ||
        !reads_as_code(scan->text, token.span, &scan->lookups) || is_annotation(scan, token.span))
      continue;
    *slashes = (Span){token.span.start, token.span.start + SLASHES};
    return true;
  }
  return false;
}

/* Most declarations have no comment after code, and are not lexed at all. */
static bool has_slashes_after_code(Slice text) {
  for (size_t i = 1; i + 1 < text.length; i++)
    if (text.bytes[i] == '/' && text.bytes[i + 1] == '/' && !strchr("/\n\r", text.bytes[i - 1])) return true;
  return false;
}

bool has_division_comment(Slice text) {
  Scan scan = {.text = text, .lexer = lexer_start(text, 0)};
  Span slashes;
  return has_slashes_after_code(text) && next_division_comment(&scan, &slashes);
}

void warn_of_division_comments(Slice text, Diagnostics *diagnostics) {
  Scan scan = {.text = text, .lexer = lexer_start(text, 0)};
  Span slashes;
  if (!has_slashes_after_code(text)) return;
  while (next_division_comment(&scan, &slashes)) {
    diagnose(diagnostics, SEVERITY_WARNING, "division-comment", slashes,
             "`//` starts a comment, so the rest of this line is ignored; to divide, write `div` for whole "
             "numbers or `/` for an exact quotient");
    diagnose_fix(diagnostics, slashes, FIX_DIVISION);
  }
}
