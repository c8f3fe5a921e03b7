"""What is given to a mesh: sections, supports, joints and loads."""
