#include "syntax/precedence.h"

static Level shared_operator_level(TokenKind symbol) {
  switch (symbol) {
  case TOKEN_CONS: return LEVEL_LIST;
  case TOKEN_PLUS:
  case TOKEN_MINUS:
  case TOKEN_XOR: return LEVEL_SUM;
  case TOKEN_STAR:
  case TOKEN_SLASH:
  case TOKEN_DIV:
  case TOKEN_MOD: return LEVEL_PRODUCT;
  default: return token_is_comparison(symbol) ? LEVEL_COMPARISON : LEVEL_NONE;
  }
}

Level term_operator_level(TokenKind symbol) {
  switch (symbol) {
  case TOKEN_ENTAILS:
  case TOKEN_EQUIVALENT: return LEVEL_ENTAILMENT;
  case TOKEN_IFF: return LEVEL_IFF;
  case TOKEN_ARROW:
  case TOKEN_WAND: return LEVEL_IMPLICATION;
  case TOKEN_VEE: return LEVEL_OR;
  case TOKEN_WEDGE: return LEVEL_AND;
  case TOKEN_SEP: return LEVEL_SEP;
  case TOKEN_TILDE:
  case TOKEN_POINTS_TO:
  case TOKEN_POINTS_TO_ARRAY:
  case TOKEN_STORES: return LEVEL_COMPARISON;
  case TOKEN_APPEND: return LEVEL_LIST;
  case TOKEN_CARET: return LEVEL_POWER;
  default: return shared_operator_level(symbol);
  }
}

Level program_operator_level(TokenKind symbol) {
  switch (symbol) {
  case TOKEN_SEMICOLON: return LEVEL_SEQUENCE;
  case TOKEN_ASSIGN: return LEVEL_ASSIGNMENT;
  case TOKEN_OR_ELSE: return LEVEL_OR;
  case TOKEN_AND_ALSO: return LEVEL_AND;
  default: return shared_operator_level(symbol);
  }
}

static bool groups_left(Level level) {
  return level == LEVEL_SUM || level == LEVEL_PRODUCT;
}

Level left_operand_level(Level level) {
  return groups_left(level) ? level : level + 1;
}

Level right_operand_level(Level level) {
  return groups_left(level) || level == LEVEL_COMPARISON || level == LEVEL_ENTAILMENT ? level + 1 : level;
}
