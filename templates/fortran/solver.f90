! Steps against the subgradient, a little shorter each time. Put your own method here.
program solver
  use poisk
  implicit none
  double precision, allocatable :: x(:), g(:), best_x(:)
  double precision :: f, best_f, step, decay, length
  integer :: n, k

  call poisk_start()
  n = poisk_n()
  allocate (x(n), g(n))
  call poisk_x0(x)
  best_x = x
  best_f = huge(f)
  step = poisk_radius() / 4
  decay = poisk_option('decay', 0.02d0)

  do k = 1, int(min(poisk_budget(POISK_NF), poisk_budget(POISK_NG), 2d9))
    f = poisk_evaluate(x, g)
    if (f < best_f) then
      best_f = f
      best_x = x
    end if
    length = sqrt(sum(g * g))
    if (.not. (length > 0 .and. length <= huge(length))) exit
    x = x - step / length * g
    step = step * (1 - decay / n)
  end do
  call poisk_finish(best_x)
end program
