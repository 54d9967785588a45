"""What goes back to a learning management system: grades, feedback, or an autograder."""
