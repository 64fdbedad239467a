! LAM in Fortran 2008, as `reflam conform` runs it. Replace `solve` with your own solver.
!
! Build: gfortran -O2 -o lam lam.f90
! Usage: ./lam [standard|new] [lam|modified]
program lam
  use iso_fortran_env, only: dp => real64, output_unit
  implicit none
  character(len=10000) :: line
  integer :: n, max_evals, j
  real(dp) :: gam, theta, delta, c
  real(dp), allocatable :: x(:), steps(:)
  logical :: is_new = .false., is_modified = .false.

  do j = 1, command_argument_count()
    call get_command_argument(j, line)
    if (line == 'new') is_new = .true.
    if (line == 'modified') is_modified = .true.
  end do
  read (*, '(a)') line
  read (line, *) n
  allocate (x(n), steps(n))
  read (line, *) n, gam, theta, delta, c, max_evals, x, steps
  call solve()

contains

  ! Ask reflam for f at x, with coordinate i moved. Stop when the input ends.
  real(dp) function evaluate(i, move)
    integer, intent(in) :: i
    real(dp), intent(in) :: move
    real(dp) :: point(n)
    integer :: status
    point = x
    point(i) = x(i) + move
    write (*, '(a, *(1x, es25.16e3))') 'eval', point
    flush (output_unit)
    read (*, *, iostat=status) evaluate
    if (status /= 0) stop
  end function

  ! On entry alpha is alpha_bar and value is f(y). A failure returns alpha = 0.
  subroutine linesearch(i, alpha, d, value)
    integer, intent(in) :: i
    real(dp), intent(inout) :: alpha, d, value
    real(dp) :: f_y, trial, bound
    f_y = value
    trial = evaluate(i, d*alpha)
    if (.not. trial <= f_y - gam*alpha**2) then
      trial = evaluate(i, -d*alpha)
      if (.not. trial <= f_y - gam*alpha**2) then
        alpha = 0
        return
      end if
      d = -d
    end if
    do
      value = trial
      trial = evaluate(i, d*alpha/delta)
      bound = merge(value - gam*((1/delta - 1)*alpha)**2, f_y - gam*(alpha/delta)**2, is_new)
      if (.not. trial <= bound) return
      alpha = alpha/delta
    end do
  end subroutine

  subroutine solve()
    real(dp) :: d(n), alpha_bar(n), alpha(n), values(n), f_x
    integer :: i
    d = 1
    f_x = evaluate(1, 0.0_dp)
    do
      alpha_bar = max(steps, c*maxval(steps))
      alpha = alpha_bar
      do i = 1, n
        values(i) = f_x
        call linesearch(i, alpha(i), d(i), values(i))
        if (.not. is_modified) then
          x(i) = x(i) + d(i)*alpha(i)
          f_x = values(i)
        end if
      end do
      steps = merge(alpha, theta*alpha_bar, alpha > 0)
      if (is_modified) then
        i = minloc(values, 1)
        x(i) = x(i) + d(i)*alpha(i)
        f_x = values(i)
      end if
    end do
  end subroutine
end program
