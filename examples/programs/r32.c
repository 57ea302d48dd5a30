/* R32's vapour pressure from -40 to 60 degrees C, for `stdprops certify --command`. */
#include <math.h>
#include <stdio.h>
#include <string.h>

static double vapour_pressure(double T) /* Wagner's form, in K and Pa */
{
    double t = 1 - T / 351.255;
    double sum = -7.44573 * t + 1.67071 * pow(t, 1.5) - 1.86059 * pow(t, 2.5) - 2.9778 * pow(t, 5);
    return T >= 233.15 && T <= 333.15 ? 5.782e6 * exp(sum * 351.255 / T) : NAN;
}

int main(void)
{
    char output[64], first[64], second[64], fluid[1024];
    double x, y;
    while (scanf("%63s %63s %lf %63s %lf %1023s", output, first, &x, second, &y, fluid) == 6) {
        if (strcmp(output, "P") || strcmp(first, "T") || strcmp(second, "Q") || strcmp(fluid, "R32"))
            puts("none");
        else
            printf("%.9g\n", vapour_pressure(x));
    }
    return 0;
}
