/*
 * stokes_ref gold, version 1. This command makes the file again, byte for byte:
 * stokes-ref gold --steepness 0.1 --type binary64 --points 4 --data scalars,profile,conformal,spectrum,flow --prefix stokes_gold -o gold.h
 * A deep-water Stokes wave. The crest is at x = 0, y points up from the mean level, and the wave
 * moves toward +x. Velocity (u, v) is in still water's frame. Pressure is over density, zero on
 * the surface, with its hydrostatic part. Energies and momentum are means over a wavelength, per
 * unit density.
 * eta is the elevation and slope is its derivative. In the conformal table the surface is (u +
 * x_tilde, y). eta_k and y_k multiply the cosine of mode k, in x and in u.
 * Units have g 1 and wavelength 2 pi. Sample points are exact. Each value is the true one,
 * correctly rounded to binary64.
 * Evidence (an estimate): spectrum_tail 4.9e-82, bernoulli 1.1e-79, mass 1.0e-82, recomputation
 * 4.9e-80, modes 134, map_depth 1.40616e+00, recomputation_modes 152, recomputation_map_depth
 * 1.34405e+00, supported_digits 78.
 */
#ifndef STOKES_GOLD_H
#define STOKES_GOLD_H

static const double stokes_gold_steepness = 0x1.999999999999ap-4;
static const double stokes_gold_ka = 0x1.41b2f769cf0e0p-2;
static const double stokes_gold_speed = 0x1.0cf1666d985e8p+0;
static const double stokes_gold_crest = 0x1.7caa84c064ffap-2;
static const double stokes_gold_trough = -0x1.06bb6a13391c6p-2;
static const double stokes_gold_crest_speed = 0x1.33475dcc486fap-1;
static const double stokes_gold_kinetic_energy = 0x1.8b4b087dcb8e5p-6;
static const double stokes_gold_potential_energy = 0x1.77911f2684313p-6;
static const double stokes_gold_momentum = 0x1.7844fd215c9fbp-5;
static const double stokes_gold_max_slope_degrees = 0x1.288af01ee996fp+4;

#define STOKES_GOLD_PROFILE_COUNT 7
static const double stokes_gold_profile_x[STOKES_GOLD_PROFILE_COUNT] = {
    -0x1.9200000000000p+1,
    -0x1.9200000000000p+0,
    0x0.0000000000000p+0,
    0x1.9200000000000p-6,
    0x1.9200000000000p-4,
    0x1.9200000000000p-2,
    0x1.9200000000000p+0,
};
static const double stokes_gold_profile_eta[STOKES_GOLD_PROFILE_COUNT] = {
    -0x1.06bb64bca5769p-2,
    -0x1.882c4c6ad1c71p-5,
    0x1.7caa84c064ffap-2,
    0x1.7c6b1323af465p-2,
    0x1.78ba5f3277486p-2,
    0x1.439796ae29ac4p-2,
    -0x1.882c4c6ad1c71p-5,
};
static const double stokes_gold_profile_slope[STOKES_GOLD_PROFILE_COUNT] = {
    0x1.58ca23bc7b027p-13,
    0x1.0c9915aacd7aep-2,
    0x0.0000000000000p+0,
    -0x1.43112707a23f3p-6,
    -0x1.3eaa1c7242a48p-4,
    -0x1.06d1bf07b8532p-2,
    -0x1.0c9915aacd7aep-2,
};

#define STOKES_GOLD_CONFORMAL_COUNT 7
static const double stokes_gold_conformal_u[STOKES_GOLD_CONFORMAL_COUNT] = {
    -0x1.9200000000000p+1,
    -0x1.9200000000000p+0,
    0x0.0000000000000p+0,
    0x1.9200000000000p-6,
    0x1.9200000000000p-4,
    0x1.9200000000000p-2,
    0x1.9200000000000p+0,
};
static const double stokes_gold_conformal_x_tilde[STOKES_GOLD_CONFORMAL_COUNT] = {
    -0x1.60ae0cf22fdaap-13,
    -0x1.edf7f56cdd813p-3,
    0x0.0000000000000p+0,
    0x1.2d12c0235863dp-6,
    0x1.245abaffab6dap-4,
    0x1.b386257cc1575p-3,
    0x1.edf7f56cdd813p-3,
};
static const double stokes_gold_conformal_y[STOKES_GOLD_CONFORMAL_COUNT] = {
    -0x1.06bb666e5f361p-2,
    -0x1.b4a517c7b830dp-4,
    0x1.7caa84c064ffap-2,
    0x1.7be8a4467902dp-2,
    0x1.71155671ed048p-2,
    0x1.042d58194bd6fp-2,
    -0x1.b4a517c7b830dp-4,
};

#define STOKES_GOLD_SPECTRUM_COUNT 4
static const int stokes_gold_spectrum_k[STOKES_GOLD_SPECTRUM_COUNT] = {
    0,
    1,
    2,
    3,
};
static const double stokes_gold_spectrum_eta_k[STOKES_GOLD_SPECTRUM_COUNT] = {
    0x0.0000000000000p+0,
    0x1.310e682a53ea9p-2,
    0x1.aadfcfbd953b1p-5,
    0x1.d1fee26021a0bp-7,
};
static const double stokes_gold_spectrum_y_k[STOKES_GOLD_SPECTRUM_COUNT] = {
    -0x1.66295120a9d2ap-5,
    0x1.110aae4a5edebp-2,
    0x1.350ad9a0206b7p-4,
    0x1.086d86fa1e8b4p-5,
};

#define STOKES_GOLD_FLOW_COUNT 28
static const double stokes_gold_flow_x[STOKES_GOLD_FLOW_COUNT] = {
    -0x1.9200000000000p+1,
    -0x1.9200000000000p+1,
    -0x1.9200000000000p+1,
    -0x1.9200000000000p+1,
    -0x1.9200000000000p+0,
    -0x1.9200000000000p+0,
    -0x1.9200000000000p+0,
    -0x1.9200000000000p+0,
    0x0.0000000000000p+0,
    0x0.0000000000000p+0,
    0x0.0000000000000p+0,
    0x0.0000000000000p+0,
    0x1.9200000000000p-6,
    0x1.9200000000000p-6,
    0x1.9200000000000p-6,
    0x1.9200000000000p-6,
    0x1.9200000000000p-4,
    0x1.9200000000000p-4,
    0x1.9200000000000p-4,
    0x1.9200000000000p-4,
    0x1.9200000000000p-2,
    0x1.9200000000000p-2,
    0x1.9200000000000p-2,
    0x1.9200000000000p-2,
    0x1.9200000000000p+0,
    0x1.9200000000000p+0,
    0x1.9200000000000p+0,
    0x1.9200000000000p+0,
};
static const double stokes_gold_flow_y[STOKES_GOLD_FLOW_COUNT] = {
    -0x1.0a00000000000p-2,
    -0x1.9400000000000p-2,
    -0x1.9400000000000p+0,
    -0x1.9400000000000p+2,
    -0x1.a000000000000p-5,
    -0x1.9400000000000p-2,
    -0x1.9400000000000p+0,
    -0x1.9400000000000p+2,
    0x1.7800000000000p-2,
    -0x1.9400000000000p-2,
    -0x1.9400000000000p+0,
    -0x1.9400000000000p+2,
    0x1.7800000000000p-2,
    -0x1.9400000000000p-2,
    -0x1.9400000000000p+0,
    -0x1.9400000000000p+2,
    0x1.7600000000000p-2,
    -0x1.9400000000000p-2,
    -0x1.9400000000000p+0,
    -0x1.9400000000000p+2,
    0x1.4000000000000p-2,
    -0x1.9400000000000p-2,
    -0x1.9400000000000p+0,
    -0x1.9400000000000p+2,
    -0x1.a000000000000p-5,
    -0x1.9400000000000p-2,
    -0x1.9400000000000p+0,
    -0x1.9400000000000p+2,
};
static const double stokes_gold_flow_u[STOKES_GOLD_FLOW_COUNT] = {
    -0x1.c32a965fdc29fp-3,
    -0x1.8b67c52fed537p-3,
    -0x1.eb5349770fc88p-5,
    -0x1.163991ea3c124p-11,
    -0x1.1e32258e6c96ap-7,
    -0x1.206296b3215fep-8,
    -0x1.9e9f6bb80a5f4p-12,
    0x1.e0ee62e478515p-23,
    0x1.caf7bbf11a1b2p-2,
    0x1.9e21abbb76df6p-3,
    0x1.f24b233007f2fp-5,
    0x1.164269b3501d5p-11,
    0x1.cacb8b7f02c94p-2,
    0x1.9dff0157e7495p-3,
    0x1.f223e041ddab0p-5,
    0x1.162cf7b826b52p-11,
    0x1.c7426eb15b730p-2,
    0x1.9bf79e7a67732p-3,
    0x1.efd778f3aa686p-5,
    0x1.14eb8c2267f44p-11,
    0x1.892846c882703p-2,
    0x1.7c17564189ee4p-3,
    0x1.cb942f485653ep-5,
    0x1.01165ba9a8ac2p-11,
    -0x1.1e32258e6c96ap-7,
    -0x1.206296b3215fep-8,
    -0x1.9e9f6bb80a5f4p-12,
    0x1.e0ee62e478515p-23,
};
static const double stokes_gold_flow_v[STOKES_GOLD_FLOW_COUNT] = {
    -0x1.b51371d2c5448p-13,
    -0x1.8001ac6213dc1p-13,
    -0x1.e3923222d1c01p-15,
    -0x1.13ab754f5dd1ap-21,
    -0x1.1bb7a65a12635p-2,
    -0x1.932658f2b704ap-3,
    -0x1.eea04206753d8p-5,
    -0x1.163e008010f73p-11,
    0x0.0000000000000p+0,
    0x0.0000000000000p+0,
    0x0.0000000000000p+0,
    0x0.0000000000000p+0,
    0x1.82043f39fd1a5p-7,
    0x1.4de5ebbc63ecap-8,
    0x1.8a15691cc494fp-10,
    0x1.b4effb1c6b5ebp-17,
    0x1.803320cb5f880p-5,
    0x1.4d4ce1c93a40ep-6,
    0x1.89769aaa1719ap-8,
    0x1.b447a36ffe7fcp-15,
    0x1.5c478ce2a168ap-3,
    0x1.43e110e098d46p-4,
    0x1.7fa1019fdc2b5p-6,
    0x1.a9d6cb19de414p-13,
    0x1.1bb7a65a12635p-2,
    0x1.932658f2b704ap-3,
    0x1.eea04206753d8p-5,
    0x1.163e008010f73p-11,
};
static const double stokes_gold_flow_pressure[STOKES_GOLD_FLOW_COUNT] = {
    0x1.0a80d7e0a6aadp-8,
    0x1.626eea236aa43p-3,
    0x1.8368cceecd920p+0,
    0x1.93f6dd13cd3ecp+2,
    0x1.a15ddadede3bcp-9,
    0x1.7b6a8b9ddfc41p-2,
    0x1.936d4f75ebabfp+0,
    0x1.940000656a2a6p+2,
    0x1.a85c0a550198cp-9,
    0x1.2c4cad1be8131p-1,
    0x1.a3e2a73a2ec8dp+0,
    0x1.9409220819ef1p+2,
    0x1.91f4499b9c8ddp-9,
    0x1.2c439f65ed1c5p-1,
    0x1.a3e15d6674c3ap+0,
    0x1.94092153dd90fp+2,
    0x1.f2e405fc288b2p-10,
    0x1.2bbbf98b2e642p-1,
    0x1.a3ce0e58ce603p+0,
    0x1.940916c67fd94p+2,
    0x1.605dc2b841ea7p-9,
    0x1.23689f36f3014p-1,
    0x1.a29d6b4ee4c15p+0,
    0x1.940870176d2cep+2,
    0x1.a15ddadede3bcp-9,
    0x1.7b6a8b9ddfc41p-2,
    0x1.936d4f75ebabfp+0,
    0x1.940000656a2a6p+2,
};

#endif
