from fem.refinement import collapse
