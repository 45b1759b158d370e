// Matrix products in bfloat16 with sums in float32, for processors with AVX-512 BF16. products.py builds and calls it.
// Matrices are dense and row-major. A "pair" is two bfloat16 that are neighbours along the summed index.
#include <immintrin.h>
#include <stdint.h>

#define TILE_ROWS 6
#define TILE_VECTORS 4
#define ALWAYS_INLINE static inline __attribute__((always_inline))

static uint32_t left[1 << 20] __attribute__((aligned(64))), right[1 << 20] __attribute__((aligned(64)));

static long padded(long count) { return (count + 15) & ~15; }

static __mmask16 lanes(long count) { return count >= 16 ? 0xffff : count > 0 ? (1 << count) - 1 : 0; }

static void pair_rows(const float *matrix, long rows, long columns, uint32_t *pairs) {
    const __m512i interleaved = _mm512_add_epi32(_mm512_set1_epi32(16 << 16), _mm512_mullo_epi32(
        _mm512_set1_epi32(0x10001), _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)));
    for (long row = 0; row < rows; row += 2)
        for (long i = 0; i < columns; i += 16, pairs += 16) {
            __m512 even = _mm512_maskz_loadu_ps(lanes(columns - i), matrix + row * columns + i);
            __m512 odd = _mm512_maskz_loadu_ps(row + 1 < rows ? lanes(columns - i) : 0, matrix + (row + 1) * columns + i);
            _mm512_store_si512(pairs, _mm512_permutexvar_epi16(interleaved, (__m512i)_mm512_cvtne2ps_pbh(odd, even)));
        }
}

ALWAYS_INLINE void tile(const uint32_t *a, long row_step, long pair_step, const uint32_t *b, long pairs, float *out, long rows,
                        long columns, long width, int adds, const int vectors) {
    __m512 sums[TILE_ROWS][TILE_VECTORS] = {0};
    for (long pair = 0; pair < pairs; pair++, a += pair_step, b += padded(width))
        _Pragma("GCC unroll 6") for (int row = 0; row < TILE_ROWS; row++)
            _Pragma("GCC unroll 4") for (int v = 0; v < vectors; v++)
                sums[row][v] = _mm512_dpbf16_ps(sums[row][v], (__m512bh)_mm512_set1_epi32(a[row * row_step]),
                                                (__m512bh)_mm512_load_si512(b + 16 * v));
    _Pragma("GCC unroll 6") for (int row = 0; row < TILE_ROWS; row++)
        _Pragma("GCC unroll 4") for (int v = 0; v < vectors; v++) {
            __mmask16 kept = row < rows ? lanes(columns - 16 * v) : 0;
            float *place = out + row * width + 16 * v;
            _mm512_mask_storeu_ps(place, kept, _mm512_add_ps(sums[row][v], _mm512_maskz_loadu_ps(adds ? kept : 0, place)));
        }
}

static void multiply(long row_step, long pair_step, long pairs, float *out, long rows, long width, int adds) {
    for (long i = 0; i < width; i += 16 * TILE_VECTORS)
        for (long row = 0; row < rows; row += TILE_ROWS) {
#define TILE(vectors) \
    tile(left + row * row_step, row_step, pair_step, right + i, pairs, out + row * width + i, rows - row, width - i, width, adds, vectors)
            if (width - i > 48) TILE(4);
            else if (width - i > 32) TILE(3);
            else TILE(2);
        }
}

// out = a·b, where `inner` is even.
void bfloat_product(const float *a, const float *b, float *out, long rows, long inner, long columns) {
    for (long i = 0, count = rows * inner; i < count; i += 16)
        _mm256_store_si256((__m256i *)(left + i / 2), (__m256i)_mm512_cvtneps_pbh(_mm512_maskz_loadu_ps(lanes(count - i), a + i)));
    pair_rows(b, inner, columns, right);
    multiply(inner / 2, 1, inner / 2, out, rows, columns, 0);
}

// out += aᵀ·b
void bfloat_add_transposed(const float *a, const float *b, float *out, long rows, long inner, long columns) {
    pair_rows(a, inner, rows, left);
    pair_rows(b, inner, columns, right);
    multiply(1, padded(rows), (inner + 1) / 2, out, rows, columns, 1);
}
