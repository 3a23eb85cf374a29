! Freudenthal's 450 ft arch under a truck, from Fortran. Units are lb and ft.
program bridge
  use, intrinsic :: iso_c_binding
  use thrustline
  implicit none
  integer, parameter :: i8 = c_int64_t
  real(c_double), parameter :: stations(2) = [0d0, 112.5d0], weights(3) = [8d3, 32d3, 32d3]
  real(c_double), target :: positions(0:478)  ! a target, since the loads keep a pointer to it
  real(c_double) :: least(2), axles(3), factor, thrust, none(0), empty(0)
  integer(c_int) :: theory, snaps, dropped(3)
  integer(i8) :: cases(2), i
  type(c_ptr) :: arch, model, permanent, crossing, options, query, traffic, extremes, placing

  call check(thrustline_arch_create(arch))
  call check(thrustline_arch_set_parabola(arch, 450d0, 50d0, 0d0))
  call check(thrustline_arch_set_rib(arch, 5d8, 22.5d0, 100d0, THRUSTLINE_LAW_FREUDENTHAL, 0d0))
  call check(thrustline_model_create(arch, model))
  call thrustline_arch_free(arch)
  permanent = permanent_loads()
  do theory = THRUSTLINE_THEORY_ELASTIC, THRUSTLINE_THEORY_EXACT
    call solve(theory)
  end do

  call check(thrustline_options_create(THRUSTLINE_THEORY_EXACT, options))
  call check(thrustline_query_create(stations, 2_i8, query))
  call check(thrustline_query_add_effect(query, THRUSTLINE_EFFECT_MOMENT))
  positions = [(real(i, c_double), i=0, 478)]
  crossing = permanent_loads()
  do i = 0, 2
    call check(thrustline_loads_add(crossing, THRUSTLINE_LOAD_POINT, weights(i + 1), 0d0, 0d0))
    call check(thrustline_loads_bind(crossing, 2 + i, THRUSTLINE_NUMBER_START, positions, 479_i8))
    call check(thrustline_loads_set(crossing, 2 + i, THRUSTLINE_NUMBER_OFFSET, 14*real(i, c_double)))
  end do
  call check(thrustline_envelope(model, crossing, options, query, extremes))
  call check(thrustline_extremes_read(extremes, THRUSTLINE_EFFECT_MOMENT, THRUSTLINE_BOUND_MIN, &
                                      least, cases, count=2_i8))
  call thrustline_extremes_free(extremes)
  call show("envelope", least(1))
  call show("position", positions(cases(1)))

  call check(thrustline_traffic_create(traffic))
  call check(thrustline_traffic_set_axles(traffic, weights, [14d0, 14d0], axles=3_i8))
  call check(thrustline_traffic_set_lane(traffic, 600d0, -1d0))
  call check(thrustline_worst_case(model, permanent, traffic, options, query, extremes))
  call check(thrustline_extremes_read(extremes, THRUSTLINE_EFFECT_MOMENT, THRUSTLINE_BOUND_MIN, &
                                      least, count=2_i8))
  call check(thrustline_extremes_placing(extremes, THRUSTLINE_EFFECT_MOMENT, &
                                         THRUSTLINE_BOUND_MIN, 0_i8, placing))
  call check(thrustline_placing_axles(placing, axles, dropped, 3_i8))
  call thrustline_placing_free(placing)
  call thrustline_extremes_free(extremes)
  call thrustline_traffic_free(traffic)
  call show("worst", least(1))
  call show("axle", axles(1))

  call check(thrustline_buckling(model, permanent, c_null_ptr, options, factor, thrust, snaps, &
                                 stations, 0_i8, none, empty))
  call show("factor", factor)
  call stress(2.7d6, least(1))

  call check(thrustline_loads_set(crossing, 0_i8, THRUSTLINE_NUMBER_VALUE, 1d5))
  if (thrustline_envelope(model, crossing, options, query, extremes) == THRUSTLINE_ERROR_UNSTABLE) then
    call show("limit", thrustline_last_figure(THRUSTLINE_FIGURE_LIMIT))
    print "(a)", thrustline_text(thrustline_last_message())
  end if

  call thrustline_extremes_free(extremes)
  call thrustline_query_free(query)
  call thrustline_options_free(options)
  call thrustline_loads_free(crossing)
  call thrustline_loads_free(permanent)
  call thrustline_model_free(model)

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    character(:), allocatable :: message
    if (status >= 0) return
    message = thrustline_text(thrustline_last_message())
    error stop message
  end subroutine

  subroutine show(name, value)
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    print "(a, 1x, g0.17)", name, value
  end subroutine

  type(c_ptr) function permanent_loads() result(loads)
    call check(thrustline_loads_create(loads))
    call check(thrustline_loads_add(loads, THRUSTLINE_LOAD_PATCH, 4950d0, 0d0, 450d0))
    call check(thrustline_loads_add(loads, THRUSTLINE_LOAD_STRAIN, -348d-6, 0d0, 0d0))
  end function

  subroutine solve(theory)
    integer(c_int), intent(in) :: theory
    real(c_double), allocatable :: state(:)
    real(c_double) :: moments(2)
    integer(c_int) :: status
    type(c_ptr) :: options
    allocate (state(thrustline_state_rows(theory)))
    call check(thrustline_options_create(theory, options))
    status = thrustline_solve(model, permanent, options, state, size(state, kind=i8))
    call check(status)
    call check(thrustline_evaluate(model, permanent, options, state, size(state, kind=i8), &
                                   THRUSTLINE_EFFECT_MOMENT, stations, 2_i8, THRUSTLINE_SIDE_LEFT, &
                                   moments, 2_i8))
    call thrustline_options_free(options)
    call show("doubtful", real(status, c_double))
    call show("thrust", state(1))
    call show("moment", moments(2))
  end subroutine

  subroutine stress(axial, moment)
    real(c_double), intent(in) :: axial, moment
    real(c_double) :: concrete(1), neutral_axis(1), steel(2)
    integer(c_int8_t) :: cracking(1)
    type(c_ptr) :: section
    call check(thrustline_section_create([3d0], [7.5d0], 1_i8, [0.5d0, 7d0], [0.2d0, 0.2d0], 2_i8, &
                                         15d0, 0, section))
    call check(thrustline_stresses(section, c_null_ptr, [axial], [moment], 1_i8, concrete, &
                                   neutral_axis, cracking, steel, 2_i8))
    call thrustline_section_free(section)
    call show("concrete", concrete(1))
    call show("steel", steel(1))
  end subroutine
end program
