#include "syntax/character.h"

static const char *const SPELLINGS[TOKEN_KIND_COUNT] = {
    [TOKEN_HASH_LIBRARY] = "#library",
    [TOKEN_HASH_EVAL] = "#eval",
    [TOKEN_HASH_COMPUTE] = "#compute",
    [TOKEN_HASH_CHECK] = "#check",
    [TOKEN_HASH_FIND] = "#find",
    [TOKEN_HASH_AXIOMS] = "#axioms",
    [TOKEN_IMPORT] = "import",
    [TOKEN_PROGRAM] = "program",
    [TOKEN_DEF] = "def",
    [TOKEN_TYPE] = "type",
    [TOKEN_THEOREM] = "theorem",
    [TOKEN_LEMMA] = "lemma",
    [TOKEN_AXIOM] = "axiom",
    [TOKEN_AND] = "and",
    [TOKEN_BOX] = "box",
    [TOKEN_COND] = "cond",
    [TOKEN_DECREASING] = "decreasing",
    [TOKEN_DIV] = "div",
    [TOKEN_ELSE] = "else",
    [TOKEN_EMP] = "emp",
    [TOKEN_END] = "end",
    [TOKEN_EXISTS] = "exists",
    [TOKEN_FALSE] = "false",
    [TOKEN_FORALL] = "forall",
    [TOKEN_FUN] = "fun",
    [TOKEN_IF] = "if",
    [TOKEN_IN] = "in",
    [TOKEN_LET] = "let",
    [TOKEN_MATCH] = "match",
    [TOKEN_MOD] = "mod",
    [TOKEN_NOT] = "not",
    [TOKEN_PROOF] = "proof",
    [TOKEN_QED] = "qed",
    [TOKEN_REC] = "rec",
    [TOKEN_SURE] = "sure",
    [TOKEN_THEN] = "then",
    [TOKEN_TRUE] = "true",
    [TOKEN_WITH] = "with",
    [TOKEN_WP] = "wp",
    [TOKEN_XOR] = "xor",
    [TOKEN_UNDERSCORE] = "_",
    [TOKEN_LEFT_PAREN] = "(",
    [TOKEN_RIGHT_PAREN] = ")",
    [TOKEN_LEFT_BRACKET] = "[",
    [TOKEN_RIGHT_BRACKET] = "]",
    [TOKEN_LEFT_BRACE] = "{",
    [TOKEN_RIGHT_BRACE] = "}",
    [TOKEN_LEFT_CEILING] = "⌈",
    [TOKEN_RIGHT_CEILING] = "⌉",
    [TOKEN_COMMA] = ",",
    [TOKEN_DOT] = ".",
    [TOKEN_COLON] = ":",
    [TOKEN_SEMICOLON] = ";",
    [TOKEN_BAR] = "|",
    [TOKEN_BANG] = "!",
    [TOKEN_DOLLAR] = "$",
    [TOKEN_PERCENT] = "%",
    [TOKEN_HASH] = "#",
    [TOKEN_QUESTION] = "?",
    [TOKEN_AMPERSAND] = "&",
    [TOKEN_LEFT_ARROW] = "←",
    [TOKEN_FAT_ARROW] = "=>",
    [TOKEN_ASSIGN] = ":=",
    [TOKEN_OR_ELSE] = "||",
    [TOKEN_AND_ALSO] = "&&",
    [TOKEN_ENTAILS] = "|-",
    [TOKEN_EQUIVALENT] = "-||-",
    [TOKEN_IFF] = "<->",
    [TOKEN_ARROW] = "->",
    [TOKEN_WAND] = "-*",
    [TOKEN_VEE] = "\\/",
    [TOKEN_WEDGE] = "/\\",
    [TOKEN_SEP] = "**",
    [TOKEN_UPDATE] = "|==>",
    [TOKEN_EQUAL] = "=",
    [TOKEN_NOT_EQUAL] = "!=",
    [TOKEN_LESS] = "<",
    [TOKEN_AT_MOST] = "<=",
    [TOKEN_GREATER] = ">",
    [TOKEN_AT_LEAST] = ">=",
    [TOKEN_TILDE] = "~",
    [TOKEN_POINTS_TO] = "|->",
    [TOKEN_POINTS_TO_ARRAY] = "|->*",
    [TOKEN_STORES] = "~>",
    [TOKEN_CONS] = "::",
    [TOKEN_APPEND] = "++",
    [TOKEN_PLUS] = "+",
    [TOKEN_MINUS] = "-",
    [TOKEN_STAR] = "*",
    [TOKEN_SLASH] = "/",
    [TOKEN_CARET] = "^",
};

static const struct {
  const char *text;
  TokenKind kind;
} UNICODE_SPELLINGS[] = {
    {"⊢", TOKEN_ENTAILS},
    {"⊣⊢", TOKEN_EQUIVALENT},
    {"∀", TOKEN_FORALL},
    {"∃", TOKEN_EXISTS},
    {"λ", TOKEN_FUN},
    {"↔", TOKEN_IFF},
    {"→", TOKEN_ARROW},
    {"-∗", TOKEN_WAND},
    {"∨", TOKEN_VEE},
    {"∧", TOKEN_WEDGE},
    {"∗", TOKEN_SEP},
    {"¬", TOKEN_NOT},
    {"□", TOKEN_BOX},
    {"≠", TOKEN_NOT_EQUAL},
    {"≤", TOKEN_AT_MOST},
    {"≥", TOKEN_AT_LEAST},
    {"∼", TOKEN_TILDE},
    {"↦", TOKEN_POINTS_TO},
    {"⇝", TOKEN_STORES},
    {"↦∗", TOKEN_POINTS_TO_ARRAY},
    {"↦*", TOKEN_POINTS_TO_ARRAY},
};

/* The most bytes after a token that decide where it ends. */
enum { LOOKAHEAD = 8 };

/* What starts at some offset. */
typedef struct Match {
  TokenKind kind;
  size_t end;
  TokenFault fault;
} Match;

const char *token_spelling(TokenKind kind) {
  return SPELLINGS[kind];
}

/* -1 past the end. */
static int byte_at(Slice text, size_t offset) {
  return offset < text.length ? (unsigned char)text.bytes[offset] : -1;
}

/* Where `expected` ends if it stands at `offset`, else 0. */
static size_t text_end(Slice text, size_t offset, const char *expected) {
  for (; *expected; expected++, offset++)
    if (byte_at(text, offset) != (unsigned char)*expected) return 0;
  return offset;
}

static size_t name_end(Slice text, size_t offset) {
  while (offset < text.length) {
    Character character = character_at(text, offset);
    if (!character_continues_name(character.code)) break;
    offset += character.length;
  }
  return offset;
}

static bool name_starts_at(Slice text, size_t offset) {
  return offset < text.length && character_starts_name(character_at(text, offset).code);
}

static Match match_word(Slice text, size_t start) {
  size_t end = name_end(text, start);
  for (TokenKind kind = TOKEN_IMPORT; kind <= TOKEN_UNDERSCORE; kind++)
    if (SPELLINGS[kind][0] == text.bytes[start] && text_end(text, start, SPELLINGS[kind]) == end)
      return (Match){kind, end, FAULT_NONE};
  return (Match){TOKEN_NAME, end, FAULT_NONE};
}

static Match match_hash(Slice text, size_t start) {
  for (TokenKind kind = TOKEN_HASH_LIBRARY; kind <= TOKEN_HASH_AXIOMS; kind++) {
    size_t end = text_end(text, start, SPELLINGS[kind]);
    if (end && name_end(text, end) == end) return (Match){kind, end, FAULT_NONE};
  }
  return (Match){TOKEN_HASH, start + 1, FAULT_NONE};
}

static Match match_number(Slice text, size_t offset) {
  while (byte_is_digit(byte_at(text, offset))) offset++;
  if (byte_at(text, offset) == '.' && byte_is_digit(byte_at(text, offset + 1))) {
    offset++;
    while (byte_is_digit(byte_at(text, offset))) offset++;
  }
  return (Match){TOKEN_NUMBER, offset, FAULT_NONE};
}

/* A token inside which any character may stand. */
static Match match_free_text(Slice text, TokenKind kind, size_t start, size_t end) {
  TokenFault fault = FAULT_NONE;
  while (start < end) {
    Character character = character_at(text, start);
    if (character.code == 0) return (Match){kind, end, FAULT_BAD_BYTES};
    if (character_disguises_text(character.code)) fault = FAULT_HIDDEN_CHARACTER;
    start += character.length;
  }
  return (Match){kind, end, fault};
}

static Match match_string(Slice text, size_t start) {
  size_t end = start + 1;
  while (end < text.length && text.bytes[end] != '"' && !byte_ends_line(text.bytes[end])) end++;
  if (byte_at(text, end) != '"') return (Match){TOKEN_INVALID, end, FAULT_UNCLOSED_STRING};
  return match_free_text(text, TOKEN_STRING, start, end + 1);
}

static Match match_line_comment(Slice text, size_t start) {
  bool is_doc = byte_at(text, start + 2) == '/' && byte_at(text, start + 3) != '/';
  size_t end = start;
  while (end < text.length && !byte_ends_line(text.bytes[end])) end++;
  return match_free_text(text, is_doc ? TOKEN_DOC_COMMENT : TOKEN_COMMENT, start, end);
}

static size_t next_declaration_line(Slice text, size_t offset) {
  for (; offset < text.length; offset++) {
    if (!byte_ends_line(text.bytes[offset - 1])) continue;
    Match word = text.bytes[offset] == '#' ? match_hash(text, offset) : match_word(text, offset);
    if (token_starts_declaration(word.kind)) break;
  }
  return offset;
}

/* An unclosed comment stops at the next declaration, so that the rest is still checked. If another is open
 * inside it, it takes the rest of the text: otherwise each of many would be a search to the end. */
static Match match_block_comment(Slice text, size_t start) {
  size_t depth = 0;
  for (size_t offset = start; offset + 1 < text.length; offset++) {
    if (text.bytes[offset] == '/' && text.bytes[offset + 1] == '*') {
      depth++;
      offset++;
    } else if (text.bytes[offset] == '*' && text.bytes[offset + 1] == '/') {
      offset++;
      if (--depth == 0) return match_free_text(text, TOKEN_COMMENT, start, offset + 1);
    }
  }
  size_t end = depth == 1 ? next_declaration_line(text, start + 2) : text.length;
  return (Match){TOKEN_COMMENT, end, FAULT_UNCLOSED_COMMENT};
}

/* The longest operator or bracket; its end is 0 if there is none. */
static Match match_symbol(Slice text, size_t start) {
  Match best = {TOKEN_INVALID, 0, FAULT_NONE};
  for (TokenKind kind = TOKEN_LEFT_PAREN; kind < TOKEN_KIND_COUNT; kind++) {
    size_t end = SPELLINGS[kind][0] == text.bytes[start] ? text_end(text, start, SPELLINGS[kind]) : 0;
    if (end > best.end) best = (Match){kind, end, FAULT_NONE};
  }
  if (byte_at(text, start + 1) < 0x80) return best;
  for (size_t i = 0; i < ARRAY_LENGTH(UNICODE_SPELLINGS); i++) {
    size_t end = text_end(text, start, UNICODE_SPELLINGS[i].text);
    if (end > best.end) best = (Match){UNICODE_SPELLINGS[i].kind, end, FAULT_NONE};
  }
  return best;
}

static Match match_stranger(Slice text, size_t start) {
  Character character = character_at(text, start);
  size_t end = start + character.length;
  if (character.code == 0) {
    while (end < text.length && character_at(text, end).code == 0) end++;
    return (Match){TOKEN_INVALID, end, FAULT_BAD_BYTES};
  }
  if (character_is_odd_space(character.code)) return (Match){TOKEN_INVALID, end, FAULT_ODD_SPACE};
  const LookAlike *look_alike = character_look_alike(character.code);
  if (!look_alike) return (Match){TOKEN_INVALID, end, FAULT_UNKNOWN_CHARACTER};
  if (look_alike->meant == TOKEN_MINUS && text_end(text, end, "∗"))
    return (Match){TOKEN_WAND, text_end(text, end, "∗"), FAULT_LOOK_ALIKE};
  return (Match){look_alike->meant, end, FAULT_LOOK_ALIKE};
}

static Match match_token(Slice text, size_t start) {
  int byte = byte_at(text, start);
  if (byte < 0) return (Match){TOKEN_EOF, start, FAULT_NONE};
  if (name_starts_at(text, start)) return match_word(text, start);
  if (byte_is_digit(byte)) return match_number(text, start);
  if (byte == '#') return match_hash(text, start);
  if (byte == '"') return match_string(text, start);
  if (byte == '/' && byte_at(text, start + 1) == '/') return match_line_comment(text, start);
  if (byte == '/' && byte_at(text, start + 1) == '*') return match_block_comment(text, start);
  if ((byte == '\'' || byte == '@') && name_starts_at(text, start + 1))
    return (Match){byte == '@' ? TOKEN_ATTRIBUTE : TOKEN_TYPE_VARIABLE, name_end(text, start + 1),
                   FAULT_NONE};
  Match symbol = match_symbol(text, start);
  return symbol.end ? symbol : match_stranger(text, start);
}

/* By its byte-order mark, or by a NUL beside each of the first four characters. */
static bool is_utf16(Slice text) {
  if (text_end(text, 0, "\xFF\xFE") || text_end(text, 0, "\xFE\xFF")) return true;
  if (text.length < LOOKAHEAD) return false;
  for (size_t i = 1; i < LOOKAHEAD; i++)
    if ((text.bytes[i] == 0) == (text.bytes[i - 1] == 0)) return false;
  return true;
}

static void advance_to(Lexer *lexer, size_t end) {
  for (; lexer->offset < end; lexer->offset++) {
    int byte = (unsigned char)lexer->text.bytes[lexer->offset];
    if (byte_ends_line(byte)) {
      lexer->column = 0;
      lexer->line_has_code = lexer->line_has_tab = false;
    } else {
      lexer->column = column_after(lexer->column, byte, TAB_WIDTH);
      lexer->line_has_tab |= byte == '\t';
    }
  }
}

/* 0 if there is none. Text pasted from a page or a paper has non-breaking spaces where it shows plain ones.
 */
static size_t space_length(Slice text, size_t offset) {
  int byte = byte_at(text, offset);
  if (byte < 0x80) return byte == ' ' || byte == '\t' || byte_ends_line(byte);
  Character character = character_at(text, offset);
  return character.code == 0xA0 || character.code == 0x2007 || character.code == 0x202F ? character.length
                                                                                        : 0;
}

static void skip_white_space(Lexer *lexer) {
  size_t end = lexer->offset;
  for (size_t length; (length = space_length(lexer->text, end));) end += length;
  advance_to(lexer, end);
}

Lexer lexer_start(Slice text, uint32_t offset) {
  if (offset == 0) offset = (uint32_t)text_end(text, 0, "\xEF\xBB\xBF");
  return (Lexer){.text = text, .offset = offset, .reach = offset};
}

static void note_reach(Lexer *lexer, Match match) {
  size_t reach = match.end + LOOKAHEAD;
  if (match.fault == FAULT_UNCLOSED_COMMENT || reach > lexer->text.length) reach = lexer->text.length;
  if (reach > lexer->reach) lexer->reach = (uint32_t)reach;
}

Token lexer_next(Lexer *lexer) {
  bool is_wide = lexer->offset == 0 && is_utf16(lexer->text);
  if (!is_wide) skip_white_space(lexer);
  Match match = is_wide ? (Match){TOKEN_INVALID, lexer->text.length, FAULT_UTF16}
                        : match_token(lexer->text, lexer->offset);
  Token token = {.kind = match.kind,
                 .fault = match.fault,
                 .span = {lexer->offset, (uint32_t)match.end},
                 .column = lexer->column,
                 .starts_line = !lexer->line_has_code,
                 .is_aligned = !lexer->line_has_code && lexer->column <= lexer->indent,
                 .follows_tab = lexer->line_has_tab};
  if (!token_is_blank(token)) {
    if (token.starts_line) lexer->indent = token.column;
    lexer->line_has_code = true;
  }
  advance_to(lexer, match.end);
  note_reach(lexer, match);
  return token;
}

Token lexer_next_code(Lexer *lexer) {
  Token token = lexer_next(lexer);
  while (token_is_blank(token) && token.fault == FAULT_NONE) token = lexer_next(lexer);
  return token;
}

bool text_is_name(const char *text) {
  Slice slice = {text, strlen(text)};
  if (!name_starts_at(slice, 0)) return false;
  Match word = match_word(slice, 0);
  return word.kind == TOKEN_NAME && word.end == slice.length;
}
