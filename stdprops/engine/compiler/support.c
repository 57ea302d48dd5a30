/* What is the same at every instruction level: the test of the processor, and the C functions
   that `bind` hands out. */

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

#ifdef __x86_64__
#include <cpuid.h>

static int has(unsigned found, unsigned wanted) { return (found & wanted) == wanted; }

/* How many of our levels above the baseline this processor has, by the System V x86-64 psABI. */
EXPORT int extra_levels(void)
{
    unsigned a, b, c, d, saved_registers;
    __cpuid(1, a, b, c, d);
    if (!has(c, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_CMPXCHG16B
                    | bit_AVX | bit_F16C | bit_FMA | bit_MOVBE | bit_OSXSAVE))
        return 0;
    __asm__("xgetbv" : "=a"(saved_registers), "=d"(d) : "c"(0));
    __cpuid(0x80000001, a, b, c, d);
    if (!has(saved_registers, 0x6) || !has(c, bit_LAHF_LM | bit_LZCNT)
        || !__get_cpuid_count(7, 0, &a, &b, &c, &d) || !has(b, bit_AVX2 | bit_BMI | bit_BMI2))
        return 0;
    return 1 + (has(saved_registers, 0xE6)
                && has(b, bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL));
}
#else
EXPORT int extra_levels(void) { return 0; }
#endif

/* A C function pointer carries no data. So each bound function borrows a ready-made one, which
   passes the plan in its slot to the kernel in its slot. Its name ends in the slot's number. */
EXPORT struct { void *kernel, *plan; } slots[0x400];

typedef double One(void *, double, double);
typedef long long Several(void *, double, double, double *);
typedef double OneOf3(void *, double, double, double);
typedef long long SeveralOf3(void *, double, double, double, double *);

#define RUN(Kernel, i, ...) ((Kernel *)slots[0x##i].kernel)(slots[0x##i].plan, __VA_ARGS__)
#define SLOT(i) \
    EXPORT double one_of_2_##i(double a, double b) { return RUN(One, i, a, b); } \
    EXPORT void several_of_2_##i(double a, double b, double *out) { RUN(Several, i, a, b, out); } \
    EXPORT double one_of_3_##i(double a, double b, double c) { return RUN(OneOf3, i, a, b, c); } \
    EXPORT void several_of_3_##i(double a, double b, double c, double *out) \
        { RUN(SeveralOf3, i, a, b, c, out); }
#define SLOTS_16(i) \
    SLOT(i##0) SLOT(i##1) SLOT(i##2) SLOT(i##3) SLOT(i##4) SLOT(i##5) SLOT(i##6) SLOT(i##7) \
    SLOT(i##8) SLOT(i##9) SLOT(i##a) SLOT(i##b) SLOT(i##c) SLOT(i##d) SLOT(i##e) SLOT(i##f)
#define SLOTS_256(i) \
    SLOTS_16(i##0) SLOTS_16(i##1) SLOTS_16(i##2) SLOTS_16(i##3) SLOTS_16(i##4) SLOTS_16(i##5) \
    SLOTS_16(i##6) SLOTS_16(i##7) SLOTS_16(i##8) SLOTS_16(i##9) SLOTS_16(i##a) SLOTS_16(i##b) \
    SLOTS_16(i##c) SLOTS_16(i##d) SLOTS_16(i##e) SLOTS_16(i##f)
SLOTS_256(0) SLOTS_256(1) SLOTS_256(2) SLOTS_256(3)

/* For scipy.integrate.quad, whose user data is a function of two or three numbers. */
EXPORT double integrand_of_2(int count, double *x, void *function)
{
    return count == 2 ? ((double (*)(double, double))function)(x[0], x[1]) : __builtin_nan("");
}

EXPORT double integrand_of_3(int count, double *x, void *function)
{
    if (count != 3) return __builtin_nan("");
    return ((double (*)(double, double, double))function)(x[0], x[1], x[2]);
}
