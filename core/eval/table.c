/* table.c: a distribution as text. Floats decide only how a mass is drawn. */
#include "eval/distribution.h"

#include "base/utf8.h"

#include <math.h>
#include <stdlib.h>

enum {
  BAR_COLUMNS = 20,
  EIGHTHS = 8,
  FRACTION_COLUMNS = 41,
  VALUE_COLUMNS = 100,
  SUMMARY_BYTES = 80,
  SMALLEST_PLAIN_EXPONENT = -4
};

/* ---- Numbers ---- */

static double logarithm_of_limbs(const mp_limb_t *limbs, size_t count) {
  double top = (double)limbs[count - 1] + (count > 1 ? ldexp((double)limbs[count - 2], -GMP_NUMB_BITS) : 0);
  return log10(top) + (double)(count - 1) * GMP_NUMB_BITS * log10(2);
}

/* To base 10, of a positive number that may be far too small for a double. */
static double logarithm(const Number *number) {
  size_t above = (size_t)number->numerator_size;
  return logarithm_of_limbs(number->limbs, above) -
         logarithm_of_limbs(number->limbs + above, (size_t)number->denominator_size);
}

static const char *decimal_text(Arena *arena, const Number *mass) {
  double size = logarithm(mass);
  if (size >= SMALLEST_PLAIN_EXPONENT) return text_format(arena, "%.4g", pow(10, size));
  double exponent = floor(size + log10(1.00005)); /* So that 9.9999 does not round to 10. */
  return text_format(arena, "%.4ge%.0f", pow(10, size - exponent), exponent);
}

/* NULL if it is too long to read. */
static const char *fraction_text(Arena *arena, const Number *mass) {
  if (number_bytes(mass) > FRACTION_COLUMNS) return NULL;
  const char *text = number_text(arena, mass);
  return strlen(text) <= FRACTION_COLUMNS ? text : NULL;
}

const char *mass_text(Arena *arena, const Number *mass) {
  const char *fraction = fraction_text(arena, mass);
  return fraction ? fraction : text_format(arena, "≈ %s", decimal_text(arena, mass));
}

double mass_weight(const Number *mass) {
  return pow(10, logarithm(mass));
}

/* ---- Rows ---- */

enum { COLUMN_VALUE, COLUMN_FRACTION, COLUMN_DECIMAL, COLUMN_COUNT };

typedef struct Row {
  const char *cells[COLUMN_COUNT];
  const Number *mass;
  const char *remark; /* In place of a bar. */
} Row;

typedef struct Sheet {
  Arena *arena;
  VECTOR(Row) rows;
  size_t widths[COLUMN_COUNT];
  double largest; /* The logarithm of the mass that gets a whole bar. */
} Sheet;

/* How many characters there are, up to `limit`; `bytes` gets their length. */
static size_t count_columns(const char *text, size_t limit, size_t *bytes) {
  size_t length = strlen(text);
  size_t columns = 0;
  for (*bytes = 0; *bytes < length && columns < limit; columns++)
    *bytes += utf8_decode(text + *bytes, length - *bytes).length;
  return columns;
}

static size_t width_of(const char *text) {
  size_t bytes = 0;
  return count_columns(text, SIZE_MAX, &bytes);
}

static void add_row(Sheet *sheet, const char *value, const Number *mass, const char *remark) {
  size_t bytes = 0;
  count_columns(value, VALUE_COLUMNS, &bytes);
  if (value[bytes]) value = text_format(sheet->arena, "%.*s…", (int)bytes, value);
  const char *fraction = fraction_text(sheet->arena, mass);
  Row row = {{value, fraction ? fraction : "≈", decimal_text(sheet->arena, mass)}, mass, remark};
  for (size_t i = 0; i < COLUMN_COUNT; i++)
    if (width_of(row.cells[i]) > sheet->widths[i]) sheet->widths[i] = width_of(row.cells[i]);
  if (!remark) sheet->largest = fmax(sheet->largest, logarithm(mass));
  VECTOR_PUSH(sheet->arena, &sheet->rows, row);
}

static int compare_by_mass(const void *left_mass, const void *right_mass) {
  const Mass *left = *(const Mass *const *)left_mass;
  const Mass *right = *(const Mass *const *)right_mass;
  double gap = number_equal(left->mass, right->mass) ? 0 : logarithm(right->mass) - logarithm(left->mass);
  return gap != 0 ? (gap > 0) - (gap < 0) : (left > right) - (left < right);
}

Masses masses_likeliest(Arena *arena, Masses masses, size_t limit) {
  if (masses.count <= limit) return masses;
  const Mass **ranked = ARENA_ARRAY(arena, const Mass *, masses.count);
  bool *is_kept = ARENA_ARRAY(arena, bool, masses.count);
  for (size_t i = 0; i < masses.count; i++) ranked[i] = &masses.items[i];
  qsort(ranked, masses.count, sizeof *ranked, compare_by_mass);
  for (size_t i = 0; i < limit; i++) is_kept[ranked[i] - masses.items] = true;
  Masses kept = {0};
  for (size_t i = 0; i < masses.count; i++)
    if (is_kept[i]) VECTOR_PUSH(arena, &kept, masses.items[i]);
  return kept;
}

/* `rest` is the mass of them all. */
static void add_outcomes(Sheet *sheet, Masses outcomes, const Number *rest, size_t limit) {
  Masses shown = masses_likeliest(sheet->arena, outcomes, limit);
  for (size_t i = 0; i < shown.count; i++) {
    add_row(sheet, shown.items[i].text, shown.items[i].mass, NULL);
    rest = number_subtract(sheet->arena, rest, shown.items[i].mass);
  }
  if (outcomes.count > limit)
    add_row(sheet, text_format(sheet->arena, "%zu more", outcomes.count - limit), rest, "");
}

static const char *bar_text(Sheet *sheet, const Number *mass) {
  static const char *const BLOCKS[EIGHTHS] = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
  long length = lround(BAR_COLUMNS * EIGHTHS * pow(10, logarithm(mass) - sheet->largest));
  TextBuilder bar = {.arena = sheet->arena};
  for (; length >= EIGHTHS; length -= EIGHTHS) text_append(&bar, "█");
  text_append(&bar, BLOCKS[length]);
  return text_built(&bar);
}

static void write_row(Sheet *sheet, const Row *row, TextBuilder *text) {
  const char *last = row->remark ? row->remark : bar_text(sheet, row->mass);
  if (text->length > 0) text_append(text, "\n");
  for (size_t i = 0; i < COLUMN_COUNT; i++) {
    int padding = i + 1 < COLUMN_COUNT || *last ? (int)(sheet->widths[i] - width_of(row->cells[i])) + 2 : 0;
    text_append_format(text, "%s%*s", row->cells[i], padding, "");
  }
  text_append(text, last);
}

const char *distribution_table(Arena *arena, const Distribution *distribution, size_t row_limit) {
  if (distribution->problem) return distribution->problem;
  Sheet sheet = {.arena = arena, .largest = -HUGE_VAL};
  const Number *lost = number_add(arena, distribution->stuck, distribution->unfinished);
  add_outcomes(&sheet, distribution->outcomes, number_subtract(arena, number_from_long(arena, 1), lost),
               row_limit);
  const Number *stuck = distribution->stuck;
  for (size_t i = 0; i < distribution->faults.count && i < row_limit; i++) {
    add_row(&sheet, "stuck", distribution->faults.items[i].mass, distribution->faults.items[i].text);
    stuck = number_subtract(arena, stuck, distribution->faults.items[i].mass);
  }
  if (number_sign(stuck) > 0) add_row(&sheet, "stuck", stuck, "elsewhere");
  if (distribution->limit) add_row(&sheet, "unfinished", distribution->unfinished, distribution->limit);
  TextBuilder text = {.arena = arena};
  for (size_t i = 0; i < sheet.rows.count; i++) write_row(&sheet, &sheet.rows.items[i], &text);
  return text_built(&text);
}

/* ---- One line ---- */

const char *distribution_summary(Arena *arena, const Distribution *distribution) {
  if (distribution->problem) return distribution->problem;
  Masses outcomes = distribution->outcomes;
  TextBuilder text = {.arena = arena};
  for (size_t i = 0; i < outcomes.count && text.length <= SUMMARY_BYTES; i++)
    text_append_format(&text, "%s%s: %s", i ? ", " : "", outcomes.items[i].text,
                       mass_text(arena, outcomes.items[i].mass));
  if (outcomes.count == 0 || text.length > SUMMARY_BYTES) {
    const Number *mean = distribution_mean(arena, distribution);
    const char *fraction = mean ? fraction_text(arena, mean) : NULL;
    text.length = 0;
    text_append_format(&text, "%zu outcome%s", outcomes.count, outcomes.count == 1 ? "" : "s");
    if (fraction) text_append_format(&text, ", with mean %s", fraction);
  }
  if (distribution->faults.count > 0)
    text_append_format(&text, "; stuck: %s", mass_text(arena, distribution->stuck));
  if (distribution->limit)
    text_append_format(&text, "; unfinished: %s", mass_text(arena, distribution->unfinished));
  return text_built(&text);
}
