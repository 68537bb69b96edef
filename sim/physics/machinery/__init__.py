"""What moves aboard between the steps: engines, steering gear, thrusters, winches and tugs."""
