"""What every layer needs: errors, translation, validated inputs, formulas and root finding."""
