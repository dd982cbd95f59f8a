/* bloom.h: a Bloom filter over the lookups that a result has made. It spares the owner a visit to the
 * results that a change cannot reach. It only ever rules out: a match is followed by an exact comparison. */
#ifndef DOCUMENT_SCOPE_BLOOM_H
#define DOCUMENT_SCOPE_BLOOM_H

#include "base/map.h"
#include "base/text.h"

enum { BLOOM_WORDS = 8, BLOOM_BITS = 64 * BLOOM_WORDS, BLOOM_PROBES = 3 };

/* A zeroed one matches nothing. */
typedef struct BloomFilter {
  uint64_t words[BLOOM_WORDS];
} BloomFilter;

typedef uint32_t BloomKey;

static inline BloomKey bloom_key(const char *text) {
  return hash_mix(text_hash(text), 0);
}

static inline void bloom_add(BloomFilter *filter, BloomKey key) {
  for (int i = 0; i < BLOOM_PROBES; i++, key /= BLOOM_BITS)
    filter->words[key / 64 % BLOOM_WORDS] |= (uint64_t)1 << key % 64;
}

static inline void bloom_merge(BloomFilter *filter, const BloomFilter *other) {
  for (int i = 0; i < BLOOM_WORDS; i++) filter->words[i] |= other->words[i];
}

static inline bool bloom_matches(const BloomFilter *filter, BloomKey key) {
  for (int i = 0; i < BLOOM_PROBES; i++, key /= BLOOM_BITS)
    if (!(filter->words[key / 64 % BLOOM_WORDS] >> key % 64 & 1)) return false;
  return true;
}

#endif
