/* parse_proof.c: the block structure of a proof, from its indentation. Tactics read the steps themselves. */
#include "syntax/character.h"
#include "syntax/parser.h"

typedef struct Indentation {
  Parser *parser;
  size_t first, end; /* The tokens between `proof` and `qed`. */
  uint32_t *columns; /* One for each of them. */
} Indentation;

static uint32_t column_of(const Indentation *layout, size_t index) {
  return layout->columns[index - layout->first];
}

static void measure_columns(Indentation *layout, uint32_t tab_width) {
  const Parser *parser = layout->parser;
  uint32_t offset = parser->tokens[layout->first - 1].span.start;
  uint32_t column = 0;
  for (size_t i = layout->first; i < layout->end; i++) {
    for (; offset < parser->tokens[i].span.start; offset++) {
      int byte = (unsigned char)parser->text.bytes[offset];
      column = byte_ends_line(byte) ? 0 : column_after(column, byte, tab_width);
    }
    layout->columns[i - layout->first] = column;
  }
}

/* How many lines stand right under the first step of the bullet before them. */
static size_t count_aligned_lines(const Indentation *layout) {
  const Token *tokens = layout->parser->tokens;
  size_t count = 0;
  uint32_t step_column = UINT32_MAX;
  bool after_bullet = false;
  for (size_t i = layout->first; i < layout->end; i++) {
    if (tokens[i].starts_line)
      count += column_of(layout, i) == step_column;
    else if (after_bullet)
      step_column = column_of(layout, i);
    after_bullet = tokens[i].kind == TOKEN_MINUS && (tokens[i].starts_line || after_bullet);
  }
  return count;
}

/* The file does not say how wide its tabs are, so take the width at which its bullets line up best. */
static uint32_t choose_tab_width(Indentation *layout) {
  bool has_tab = false;
  for (size_t i = layout->first; i < layout->end; i++) has_tab |= layout->parser->tokens[i].follows_tab;
  uint32_t best = TAB_WIDTH;
  size_t best_count = 0;
  for (uint32_t width = TAB_WIDTH; has_tab && width >= 2; width /= 2) {
    measure_columns(layout, width);
    size_t count = count_aligned_lines(layout);
    if (count <= best_count) continue;
    best = width;
    best_count = count;
  }
  return best;
}

/* An item takes in the lines that are deeper than it, and a closing bracket right under it. */
static size_t item_end(const Indentation *layout, size_t first, size_t end) {
  const Token *tokens = layout->parser->tokens;
  size_t index = first + 1;
  for (; index < end; index++) {
    if (!tokens[index].starts_line) continue;
    if (column_of(layout, index) + token_closes_group(tokens[index].kind) <= column_of(layout, first)) break;
  }
  return index;
}

static void report_misaligned(Parser *parser, const Token *token) {
  diagnose(parser->diagnostics, SEVERITY_ERROR, "syntax-error", token->span,
           "expected this step to line up with its bullet or with the bullet's first step%s",
           token->follows_tab ? "; it is indented with tabs, so try spaces" : "");
}

static ProofBlock parse_block(const Indentation *layout, size_t first, size_t end, uint32_t nesting) {
  Parser *parser = layout->parser;
  ProofBlock block = {0};
  if (nesting > SYNTAX_NESTING_LIMIT) {
    parser_fail_limit(parser, parser->tokens[first - 1].span,
                      "bullets are nested past the limit of 1,000 levels");
    return block;
  }
  for (size_t index = first; index < end;) {
    const Token *token = &parser->tokens[index];
    if (nesting > 0 && column_of(layout, index) != column_of(layout, first)) report_misaligned(parser, token);
    ProofItem item = {.is_bullet = token->kind == TOKEN_MINUS,
                      .first_token = index,
                      .end_token = item_end(layout, index, end)};
    item.span = (Span){token->span.start, parser->tokens[item.end_token - 1].span.end};
    if (item.is_bullet) item.block = parse_block(layout, index + 1, item.end_token, nesting + 1);
    VECTOR_PUSH(parser->arena, &block, item);
    index = item.end_token;
  }
  return block;
}

ProofSyntax *parse_proof(Parser *parser) {
  size_t errors_before = parser->diagnostics->error_count;
  ProofSyntax *proof = ARENA_NEW(parser->arena, ProofSyntax);
  proof->keyword_span = parser->tokens[parser_advance(parser)].span;
  Indentation layout = {.parser = parser, .first = parser->next};
  while (parser->next < parser->end && parser_peek(parser) != TOKEN_QED)
    proof->has_error |= parser->tokens[parser_advance(parser)].fault != FAULT_NONE;
  layout.end = parser->next;
  layout.columns = ARENA_ARRAY(parser->arena, uint32_t, layout.end - layout.first + 1);
  measure_columns(&layout, choose_tab_width(&layout));
  if (parser_peek(parser) == TOKEN_QED) {
    proof->qed_span = parser->tokens[parser_advance(parser)].span;
  } else {
    uint32_t end = parser->tokens[layout.end - 1].span.end;
    proof->qed_span = (Span){end, end};
    diagnose(parser->diagnostics, SEVERITY_ERROR, "syntax-error", proof->keyword_span,
             "this `proof` is never closed: expected `qed`");
  }
  proof->block = parse_block(&layout, layout.first, layout.end, 0);
  proof->has_error |= parser->diagnostics->error_count > errors_before;
  return proof;
}
