/*
 * stokes_ref gold, version 3. This command makes the file again, byte for byte:
 * stokes-ref gold --height 1 --period 8 --gravity 9.80665 --depth 10 --mass-current 0.5 --type binary64 --prove --points 4 --data scalars,spectrum,surface --prefix stokes_gold -o gold.h
 * A Stokes wave, with the depth and the current of the command. The crest is at x = 0, y points up
 * from the mean level, and a bed is at y = -depth. The speed, the period and the velocity (u, v)
 * include the current. Pressure is over density, zero on the surface, with its hydrostatic part.
 * Energies, momentum, radiation stress and energy flux are means over a wavelength, per unit
 * density, in the frame with no mean current.
 * eta is the elevation and slope is its derivative. In the conformal table the surface is (u +
 * x_tilde, y). eta_k and y_k multiply the cosine of mode k, in x and in u.
 * In the tables surface and kinematics a crest is at x = speed times t, and t is zero if they have
 * no such column. The potential includes the current times x, and the term in t that makes the sum
 * of its rate, half the squared velocity, g y and the pressure zero. The surface is sampled at
 * exact fractions j/N of a wavelength, and its column x is rounded like any value. normal_flux is
 * v - u slope. (ax, ay) is a particle's acceleration, and du/dt and dv/dt are the rates at a fixed
 * point. The top point at each x of kinematics follows the surface, so that every row is in the
 * fluid. Each value is the true one at t as it is written here.
 * Lengths and times are in the units of the command. The other sample points are exact. Each value
 * is the true one, correctly rounded to binary64.
 * Proven: a Stokes wave meets the command's selector exactly, and each value is its true one,
 * correctly rounded to binary64, but for these, which rest on the evidence:
 * scalars.max_slope_degrees, spectrum.eta_k.
 * Evidence (an estimate): spectrum_tail 0.0e+00, bernoulli 1.0e-76, mass 3.2e-82, recomputation
 * 4.3e-77, modes 135, map_depth 8.26801e-01, recomputation_modes 171, recomputation_map_depth
 * 8.26801e-01, supported_digits 75, mean_depth 1.8e-83.
 */
#ifndef STOKES_GOLD_H
#define STOKES_GOLD_H

static const double stokes_gold_steepness = 0x1.afd80b9582308p-7;
static const double stokes_gold_ka = 0x1.532b5f9089eafp-5;
static const double stokes_gold_speed = 0x1.2f845e310c932p+3;
static const double stokes_gold_crest = 0x1.154eb417b1197p-1;
static const double stokes_gold_trough = -0x1.d56297d09dcd2p-2;
static const double stokes_gold_crest_speed = 0x1.0c8ce6f9408d0p+3;
static const double stokes_gold_kinetic_energy = 0x1.38d2be76c1e2dp-1;
static const double stokes_gold_potential_energy = 0x1.37d7364c4fc77p-1;
static const double stokes_gold_momentum = 0x1.161c9f94ed250p-3;
static const double stokes_gold_max_slope_degrees = 0x1.380a2cf7e93cbp+1;
static const double stokes_gold_height = 0x1.0000000000000p+0;
static const double stokes_gold_length = 0x1.2f845e310c932p+6;
static const double stokes_gold_period = 0x1.0000000000000p+3;
static const double stokes_gold_gravity = 0x1.39d013a92a305p+3;
static const double stokes_gold_depth = 0x1.4000000000000p+3;
static const double stokes_gold_mean_flow_speed = 0x1.1ff39cd748253p+3;
static const double stokes_gold_current = 0x1.f2182b388dbe2p-2;
static const double stokes_gold_mass_current = 0x1.0000000000000p-1;
static const double stokes_gold_volume_flux = 0x1.676575bd4fb7fp+6;
static const double stokes_gold_bernoulli_constant = 0x1.443525153c446p+5;
static const double stokes_gold_bed_velocity_squared = 0x1.440e5d9edb867p-4;
static const double stokes_gold_radiation_stress = 0x1.686ba5fe554e8p+0;
static const double stokes_gold_energy_flux = 0x1.231e0e95b05f7p+3;

#define STOKES_GOLD_SPECTRUM_COUNT 4
static const int stokes_gold_spectrum_k[STOKES_GOLD_SPECTRUM_COUNT] = {
    0,
    1,
    2,
    3,
};
static const double stokes_gold_spectrum_eta_k[STOKES_GOLD_SPECTRUM_COUNT] = {
    0x0.0000000000000p+0,
    0x1.fc9eaee4682f6p-2,
    0x1.52922c049af05p-5,
    0x1.ad1957b8b9c1bp-9,
};
static const double stokes_gold_spectrum_y_k[STOKES_GOLD_SPECTRUM_COUNT] = {
    -0x1.ee810b562b92bp-7,
    0x1.f88b665d30ea9p-2,
    0x1.c7e32983c3e10p-5,
    0x1.d23a13379009cp-8,
};

#define STOKES_GOLD_SURFACE_COUNT 4
static const double stokes_gold_surface_x[STOKES_GOLD_SURFACE_COUNT] = {
    0x0.0000000000000p+0,
    0x1.2f845e310c932p+4,
    0x1.2f845e310c932p+5,
    0x1.c7468d4992dccp+5,
};
static const double stokes_gold_surface_eta[STOKES_GOLD_SURFACE_COUNT] = {
    0x1.154eb417b1197p-1,
    -0x1.50446fbf788c3p-5,
    -0x1.d56297d09dcd2p-2,
    -0x1.50446fbf788c3p-5,
};
static const double stokes_gold_surface_slope[STOKES_GOLD_SURFACE_COUNT] = {
    0x0.0000000000000p+0,
    -0x1.4a5ba0791fcc7p-5,
    0x0.0000000000000p+0,
    0x1.4a5ba0791fcc7p-5,
};
static const double stokes_gold_surface_surface_potential[STOKES_GOLD_SURFACE_COUNT] = {
    0x0.0000000000000p+0,
    0x1.f7ec15a368e73p+3,
    0x1.2746137143f1dp+4,
    0x1.52961c10d3700p+4,
};
static const double stokes_gold_surface_u[STOKES_GOLD_SURFACE_COUNT] = {
    0x1.17bbb9be60315p+0,
    0x1.c771f5facfa00p-2,
    -0x1.104d7ff5a964bp-8,
    0x1.c771f5facfa00p-2,
};
static const double stokes_gold_surface_v[STOKES_GOLD_SURFACE_COUNT] = {
    0x0.0000000000000p+0,
    0x1.754f646a580ffp-2,
    0x0.0000000000000p+0,
    -0x1.754f646a580ffp-2,
};
static const double stokes_gold_surface_normal_flux[STOKES_GOLD_SURFACE_COUNT] = {
    0x0.0000000000000p+0,
    0x1.87ad43bb0bc7bp-2,
    0x0.0000000000000p+0,
    -0x1.87ad43bb0bc7bp-2,
};

#endif
