/* token.h: the lexer. It never allocates, and accepts any bytes: every byte that is not plain white space
 * is part of exactly one token. */
#ifndef SYNTAX_TOKEN_H
#define SYNTAX_TOKEN_H

#include "base/diagnostic.h"

enum { TAB_WIDTH = 8 };

/* Borrowed text that need not end in NUL, and may hold one. Shorter than 4 GiB. */
typedef struct Slice {
  const char *bytes;
  size_t length;
} Slice;

/* An operator's ASCII and Unicode spellings are one kind. */
typedef enum TokenKind {
  TOKEN_EOF,     /* The end of the text, or of a proof step. */
  TOKEN_INVALID, /* Has a fault, and stands for nothing. */
  TOKEN_COMMENT,
  TOKEN_DOC_COMMENT,
  TOKEN_NAME,
  TOKEN_TYPE_VARIABLE, /* 'a */
  TOKEN_NUMBER,
  TOKEN_STRING,
  TOKEN_ATTRIBUTE, /* @simp */

  /* The keywords that start a declaration. */
  TOKEN_HASH_LIBRARY,
  TOKEN_HASH_EVAL,
  TOKEN_HASH_COMPUTE,
  TOKEN_HASH_CHECK,
  TOKEN_HASH_FIND,
  TOKEN_HASH_AXIOMS,
  TOKEN_IMPORT,
  TOKEN_PROGRAM,
  TOKEN_DEF,
  TOKEN_TYPE,
  TOKEN_THEOREM,
  TOKEN_LEMMA,
  TOKEN_AXIOM,

  /* The other reserved words. `ref`, `fst`, `snd`, `sample` and `flip` are names outside programs. */
  TOKEN_AND,
  TOKEN_BOX,
  TOKEN_COND,
  TOKEN_DECREASING,
  TOKEN_DIV,
  TOKEN_ELSE,
  TOKEN_EMP,
  TOKEN_END,
  TOKEN_EXISTS,
  TOKEN_FALSE,
  TOKEN_FORALL,
  TOKEN_FUN,
  TOKEN_IF,
  TOKEN_IN,
  TOKEN_LET,
  TOKEN_MATCH,
  TOKEN_MOD,
  TOKEN_NOT,
  TOKEN_PROOF,
  TOKEN_QED,
  TOKEN_REC,
  TOKEN_SURE,
  TOKEN_THEN,
  TOKEN_TRUE,
  TOKEN_WITH,
  TOKEN_WP,
  TOKEN_XOR,

  TOKEN_UNDERSCORE,
  TOKEN_LEFT_PAREN,
  TOKEN_RIGHT_PAREN,
  TOKEN_LEFT_BRACKET,
  TOKEN_RIGHT_BRACKET,
  TOKEN_LEFT_BRACE,
  TOKEN_RIGHT_BRACE,
  TOKEN_LEFT_CEILING,
  TOKEN_RIGHT_CEILING,
  TOKEN_COMMA,
  TOKEN_DOT,
  TOKEN_COLON,
  TOKEN_SEMICOLON,
  TOKEN_BAR,
  TOKEN_BANG,
  TOKEN_DOLLAR,
  TOKEN_PERCENT,
  TOKEN_HASH,
  TOKEN_QUESTION,
  TOKEN_AMPERSAND,
  TOKEN_LEFT_ARROW, /* Only `←`: `x<-1` is a comparison. */
  TOKEN_FAT_ARROW,  /* => */
  TOKEN_ASSIGN,     /* := */
  TOKEN_OR_ELSE,    /* || */
  TOKEN_AND_ALSO,   /* && */
  TOKEN_ENTAILS,    /* |- */
  TOKEN_EQUIVALENT, /* -||- */
  TOKEN_IFF,        /* <-> */
  TOKEN_ARROW,      /* -> */
  TOKEN_WAND,       /* -* */
  TOKEN_VEE,        /* \/ */
  TOKEN_WEDGE,      /* conjunction */
  TOKEN_SEP,        /* ** */
  TOKEN_UPDATE,     /* |==> */
  TOKEN_EQUAL,
  TOKEN_NOT_EQUAL,
  TOKEN_LESS,
  TOKEN_AT_MOST,
  TOKEN_GREATER,
  TOKEN_AT_LEAST,
  TOKEN_TILDE,
  TOKEN_POINTS_TO,       /* |-> */
  TOKEN_POINTS_TO_ARRAY, /* |->* */
  TOKEN_STORES,          /* ~> */
  TOKEN_CONS,            /* :: */
  TOKEN_APPEND,          /* ++ */
  TOKEN_PLUS,
  TOKEN_MINUS,
  TOKEN_STAR,
  TOKEN_SLASH,
  TOKEN_CARET,
  TOKEN_KIND_COUNT,
} TokenKind;

typedef enum TokenFault {
  FAULT_NONE,
  FAULT_UTF16,
  FAULT_BAD_BYTES, /* NUL or invalid UTF-8, perhaps inside a comment or a string. */
  FAULT_UNCLOSED_COMMENT,
  FAULT_UNCLOSED_STRING,
  FAULT_ODD_SPACE,  /* An unusual space, or an invisible character. */
  FAULT_LOOK_ALIKE, /* The token has the kind that was probably meant. */
  FAULT_UNKNOWN_CHARACTER,
  FAULT_HIDDEN_CHARACTER, /* In a comment or a string. The only fault that is just a warning. */
} TokenFault;

typedef struct Token {
  TokenKind kind;
  TokenFault fault;
  Span span;
  uint32_t column;  /* From 0, in characters, with a tab stop at every eighth. */
  bool starts_line; /* Only white space and comments come before it on its line. */
  bool is_aligned;  /* It starts a line, and is no deeper than the line of code before. */
  bool follows_tab; /* On its line, so its column depends on the editor. */
} Token;

typedef VECTOR(Token) Tokens;

typedef struct Lexer {
  Slice text;
  uint32_t offset, column;
  uint32_t indent; /* Of the last line of code. */
  uint32_t reach;  /* No byte from here on has been looked at. */
  bool line_has_code, line_has_tab;
} Lexer;

Lexer lexer_start(Slice text, uint32_t offset);

/* The next token, comments included; TOKEN_EOF for ever after the last. */
Token lexer_next(Lexer *lexer);

/* The same, without the comments that have no fault. */
Token lexer_next_code(Lexer *lexer);

/* The ASCII spelling, or NULL for a kind with many, such as a name. */
const char *token_spelling(TokenKind kind);

/* Reports the token's fault, as a "syntax-error" or a "hidden-character". */
void token_report_fault(Slice text, Token token, Diagnostics *diagnostics);

/* Whether `text` would be read as one TOKEN_NAME. */
bool text_is_name(const char *text);

/* Whether it is one of the names that programs reserve, such as `ref`. */
bool text_is_program_keyword(const char *text);

/* A comment or an odd space: the parser never sees one. */
static inline bool token_is_blank(Token token) {
  return token.kind == TOKEN_COMMENT || token.kind == TOKEN_DOC_COMMENT || token.fault == FAULT_ODD_SPACE;
}

static inline bool token_has_error(Token token) {
  return token.fault != FAULT_NONE && token.fault != FAULT_HIDDEN_CHARACTER;
}

static inline bool token_starts_declaration(TokenKind kind) {
  return kind >= TOKEN_HASH_LIBRARY && kind <= TOKEN_AXIOM;
}

/* Whether a program can start with it, and it is no infix operator. */
bool token_starts_program(TokenKind kind);

static inline bool token_opens_bracket(TokenKind kind) {
  return kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET || kind == TOKEN_LEFT_BRACE ||
         kind == TOKEN_LEFT_CEILING;
}

static inline bool token_closes_bracket(TokenKind kind) {
  return kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET || kind == TOKEN_RIGHT_BRACE ||
         kind == TOKEN_RIGHT_CEILING;
}

/* These may stand right under the start of a proof step, and still continue it. */
static inline bool token_closes_group(TokenKind kind) {
  return token_closes_bracket(kind) || kind == TOKEN_END;
}

static inline bool token_is_reserved_word(TokenKind kind) {
  return kind >= TOKEN_IMPORT && kind <= TOKEN_XOR;
}

#endif
