"""One beam, from direct inputs."""
