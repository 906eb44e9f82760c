"""One beam-column joint, from direct inputs."""
