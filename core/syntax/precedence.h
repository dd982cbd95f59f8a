/* precedence.h: how tightly operators bind. The parser and the printer share these tables. */
#ifndef SYNTAX_PRECEDENCE_H
#define SYNTAX_PRECEDENCE_H

#include "syntax/token.h"

/* Loosest first. Terms and programs each use some of the levels. */
typedef enum Level {
  LEVEL_NONE, /* Of a token that is no infix operator. */
  LEVEL_ENTAILMENT,
  LEVEL_SEQUENCE,
  LEVEL_ASSIGNMENT,
  LEVEL_IFF,
  LEVEL_IMPLICATION,
  LEVEL_OR,
  LEVEL_AND,
  LEVEL_SEP,
  LEVEL_NOT,
  LEVEL_COMPARISON,
  LEVEL_LIST,
  LEVEL_SUM,
  LEVEL_PRODUCT,
  LEVEL_NEGATION,
  LEVEL_POWER,
  LEVEL_APPLICATION,
  LEVEL_ATOM,
} Level;

Level term_operator_level(TokenKind symbol);
Level program_operator_level(TokenKind symbol);

/* The loosest that an operand of an operator at `level` may be without parentheses. */
Level left_operand_level(Level level);
Level right_operand_level(Level level);

/* `=`, `!=`, `<`, `<=`, `>` and `>=`: the operators that chain. */
static inline bool token_is_comparison(TokenKind kind) {
  return kind >= TOKEN_EQUAL && kind <= TOKEN_AT_LEAST;
}

#endif
