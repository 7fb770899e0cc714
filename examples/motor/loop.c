/* Starts a simulated motor under the generated controller, and then loads it. */
#include <stdio.h>

#include "motor.h"
#include "speed.h"

#define SETPOINT 19661 /* 60 % of full speed */
#define LOAD 3277      /* takes a tenth of full voltage */
#define FULL_DUTY 29491

int main(void)
{
    speed_state controller;
    motor_state motor;
    int16_t duty = 0;
    int16_t speed = 0;
    int16_t peak = 0;
    int on_limit = 0;

    speed_init(&controller);
    motor_init(&motor);
    for (int ms = 1; ms <= 3000; ms++) {
        /* The duty of the last millisecond acts now: that is the plant's delay of one sample. */
        speed = motor_step(&motor, (int16_t)(duty - (ms > 1500 ? LOAD : 0)));
        duty = speed_step(&controller, (int16_t)(SETPOINT - speed));
        on_limit += duty == FULL_DUTY;
        peak = speed > peak ? speed : peak;
        if (ms % 1500 == 0) {
            printf("after %d ms the error is %d\n", ms, SETPOINT - speed);
        }
    }
    printf("%d ms at full duty, overshoot %d\n", on_limit, peak - SETPOINT);
    return 0;
}
