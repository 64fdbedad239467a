! LAM in Fortran 2008, as `reflam conform` runs it. Replace `solve` with your own solver.
!
! Build: gfortran -O2 -o lam lam.f90
! Usage: ./lam [standard|new] [lam|modified]
program lam
  use iso_fortran_env, only: dp => real64, output_unit
  implicit none
  character(len=10000) :: line
  integer :: n, max_evals, j, status
  real(dp) :: gam, theta, delta, c
  real(dp), allocatable :: x(:), steps(:), lower(:), upper(:)
  logical :: is_new = .false., is_modified = .false.

  do j = 1, command_argument_count()
    call get_command_argument(j, line)
    if (line == 'new') is_new = .true.
    if (line == 'modified') is_modified = .true.
  end do
  read (*, '(a)') line
  read (line, *) n
  allocate (x(n), steps(n), lower(n), upper(n))
  ! The bounds are on the line only with --boxes.
  read (line, *, iostat=status) n, gam, theta, delta, c, max_evals, x, steps, lower, upper
  if (status /= 0) then
    read (line, *) n, gam, theta, delta, c, max_evals, x, steps
    lower = -huge(c)
    upper = huge(c)
  end if
  call solve()

contains

  ! Ask reflam for f at x, with coordinate i set to z. Stop when the input ends.
  real(dp) function evaluate(i, z)
    integer, intent(in) :: i
    real(dp), intent(in) :: z
    real(dp) :: point(n)
    point = x
    point(i) = z
    write (*, '(a, *(1x, es25.16e3))') 'eval', point
    flush (output_unit)
    read (*, *, iostat=status) evaluate
    if (status /= 0) stop
  end function

  ! Whether coordinate i has room along d, from z.
  logical function has_room(i, d, z)
    integer, intent(in) :: i
    real(dp), intent(in) :: d, z
    has_room = merge(z < upper(i), z > lower(i), d > 0)
  end function

  ! Cuts the step alpha at the bound, and gives the coordinate z that it leads to, and f there.
  subroutine trial(i, d, alpha, z, value)
    integer, intent(in) :: i
    real(dp), intent(in) :: d
    real(dp), intent(inout) :: alpha
    real(dp), intent(out) :: z, value
    z = x(i) + d*alpha
    if (z < lower(i) .or. z > upper(i)) then
      z = merge(upper(i), lower(i), d > 0)
      alpha = d*(z - x(i))
    end if
    value = evaluate(i, z)
  end subroutine

  ! Gives the accepted trial, and sets its direction d. A failure has alpha = 0.
  subroutine linesearch(i, f_y, alpha_bar, d, alpha, z, value)
    integer, intent(in) :: i
    real(dp), intent(in) :: f_y, alpha_bar
    real(dp), intent(inout) :: d
    real(dp), intent(out) :: alpha, z, value
    real(dp) :: longer, far, further, bound
    integer :: tried
    do tried = 1, 2
      if (has_room(i, d, x(i))) then
        alpha = alpha_bar
        call trial(i, d, alpha, z, value)
        if (value <= f_y - gam*alpha**2) exit
      end if
      d = -d
    end do
    if (tried > 2) then
      alpha = 0
      z = x(i)
      value = f_y
      return
    end if
    do while (has_room(i, d, z))
      longer = alpha/delta
      call trial(i, d, longer, far, further)
      if (.not. is_new) then
        bound = f_y - gam*longer**2
      else if (has_room(i, d, far)) then
        bound = value - gam*((1/delta - 1)*alpha)**2
      else
        bound = value - gam*(1 - delta)/(1 + delta)*(longer**2 - alpha**2)
      end if
      if (.not. further <= bound) return
      alpha = longer
      z = far
      value = further
    end do
  end subroutine

  subroutine solve()
    real(dp) :: d(n), alpha_bar(n), alpha(n), ends(n), values(n), f_x
    integer :: i
    d = 1
    f_x = evaluate(1, x(1))
    do
      alpha_bar = max(steps, c*maxval(steps))
      do i = 1, n
        call linesearch(i, f_x, alpha_bar(i), d(i), alpha(i), ends(i), values(i))
        if (.not. is_modified) then
          x(i) = ends(i)
          f_x = values(i)
        end if
      end do
      steps = max(alpha, theta*alpha_bar)
      if (is_modified) then
        i = minloc(values, 1)
        x(i) = ends(i)
        f_x = values(i)
      end if
    end do
  end subroutine
end program
